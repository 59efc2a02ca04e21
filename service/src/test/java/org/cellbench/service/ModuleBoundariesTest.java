package org.cellbench.service;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellbench.service.database.OwnsTables;
import org.cellbench.service.testing.TestService;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.modulith.ApplicationModule;
import org.springframework.modulith.Modulithic;
import org.springframework.modulith.core.ApplicationModules;

/** Holds each package to what its package-info.java declares, in Java and in SQL. */
class ModuleBoundariesTest {
    private static final String ROOT = CellbenchService.class.getPackageName();
    private static final Path SOURCES = Path.of("src/main/java", ROOT.split("\\."));
    private static final Set<String> SHARED =
            Set.of(CellbenchService.class.getAnnotation(Modulithic.class).sharedModules());
    private static final Pattern COMMENT_OR_LITERAL =
            Pattern.compile("(?s)/\\*.*?\\*/|//[^\\n]*|'\\\\?.'|\"\"\".*?\"\"\"|\"(?:\\\\.|[^\"\\\\])*+\"");

    /** A list's SQL begins with a bare table and its alias, and JPQL names an entity in place of its table. */
    private static final Pattern READ =
            Pattern.compile("(?:\\b(?:FROM|JOIN|USING|TABLE|from|join)\\s+|^\"+\\s*(?=\\w+ \\w\\b))(\\w+)");

    private static final Pattern WRITE = Pattern.compile("(?i)\\b(?:INSERT INTO|UPDATE|DELETE FROM)\\s+(\\w+)");
    private static final Pattern DATABASE_TIME =
            Pattern.compile("(?i)\\b(now\\(\\)|\\w+_timestamp\\(\\)|current_(?:date|time|timestamp)|localtimestamp)");

    private static List<String> packages() throws IOException {
        try (Stream<Path> all = Files.list(SOURCES)) {
            return all.filter(Files::isDirectory)
                    .map(folder -> folder.getFileName().toString())
                    .sorted()
                    .toList();
        }
    }

    private static Class<?> packageInfo(String name) throws ClassNotFoundException {
        return Class.forName(ROOT + "." + name + ".package-info");
    }

    private static Set<String> declared(String name) throws ClassNotFoundException {
        return Set.of(packageInfo(name).getAnnotation(ApplicationModule.class).allowedDependencies());
    }

    private static String source(String name) throws IOException {
        StringBuilder text = new StringBuilder();
        try (Stream<Path> all = Files.walk(SOURCES.resolve(name))) {
            for (Path file : all.filter(Files::isRegularFile).toList()) {
                text.append(Files.readString(file));
            }
        }
        return text.toString();
    }

    private static Set<String> inLiterals(Pattern pattern, String source) {
        return COMMENT_OR_LITERAL
                .matcher(source)
                .results()
                .map(MatchResult::group)
                .filter(text -> text.startsWith("\""))
                .flatMap(text -> pattern.matcher(text).results())
                .map(match -> match.group(1).toLowerCase(Locale.ROOT))
                .collect(Collectors.toSet());
    }

    private static Map<String, String> ownerByTable() throws Exception {
        Map<String, String> owners = new HashMap<>();
        for (String name : packages()) {
            OwnsTables owned = packageInfo(name).getAnnotation(OwnsTables.class);
            for (String table : owned == null ? new String[0] : owned.value()) {
                assertThat(owners.put(table, name))
                        .as("an earlier owner of %s", table)
                        .isNull();
            }
        }
        return owners;
    }

    private static Set<String> owners(Pattern use, String source, Map<String, String> ownerByTable) {
        return inLiterals(use, source).stream()
                .map(table -> ownerByTable.get(table.replaceFirst("_waiting$", "")))
                .filter(Objects::nonNull)
                .collect(Collectors.toSet());
    }

    @Test
    void javaKeepsToTheDeclaredDependenciesAndHasNoCycles() {
        ApplicationModules modules = ApplicationModules.of(CellbenchService.class);

        assertThat(modules.getModuleByName("runs")).isPresent();
        modules.verify();
    }

    @Test
    void eachPackageDeclaresExactlyWhatItImportsOrReadsAndWritesOnlyItsOwnTables() throws Exception {
        Map<String, String> ownerByTable = ownerByTable();
        for (String name : packages()) {
            String source = source(name);
            Set<String> used = new TreeSet<>(owners(READ, source, ownerByTable));
            Pattern.compile("import (?:static )?" + ROOT + "\\.(\\w+)\\.")
                    .matcher(source)
                    .results()
                    .forEach(match -> used.add(match.group(1)));
            used.removeIf(other -> other.equals(name) || SHARED.contains(other));

            assertThat(declared(name)).as("the dependencies of %s", name).isEqualTo(used);
            assertThat(owners(WRITE, source, ownerByTable))
                    .as("the owners of the tables that %s writes", name)
                    .isSubsetOf(name);
        }
    }

    @Test
    void theScanFindsReadsAndWritesInEveryFormOfSql() {
        Map<String, String> owners = Map.of("run", "runs", "site", "sites", "result", "results", "alert", "alerts");
        String source = """
                // SELECT FROM alert
                a("run r LEFT JOIN site s", '"', "update Result set x = 1", \"""
                    DELETE FROM run WHERE at < now()\""");""";

        assertThat(owners(READ, source, owners)).containsOnly("runs", "sites");
        assertThat(owners(WRITE, source, owners)).containsOnly("runs", "results");
        assertThat(inLiterals(DATABASE_TIME, source)).containsOnly("now()");
    }

    /** Modulith sees no cycle that only SQL makes. */
    @Test
    void theDeclaredDependenciesHaveNoCycle() throws Exception {
        Set<String> placed = new HashSet<>();
        for (int round = 0; round < packages().size(); round++) {
            for (String name : packages()) {
                if (placed.containsAll(declared(name))) {
                    placed.add(name);
                }
            }
        }
        assertThat(placed).containsAll(packages());
    }

    @Test
    void everyTableBelongsToOnePackage() throws Exception {
        assertThat(ownerByTable().keySet()).containsExactlyInAnyOrderElementsOf(texts("""
                SELECT relname FROM pg_class WHERE relnamespace = current_schema()::regnamespace
                AND relkind IN ('r', 'p', 'v') AND NOT relispartition AND relname <> 'flyway_schema_history'"""));
    }

    @Test
    void timeComesOnlyFromTheClock() throws IOException {
        JavaClasses classes = new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests())
                .importPackages(ROOT);
        noClasses()
                .should()
                .callMethod(Instant.class, "now")
                .orShould()
                .callMethod(LocalDate.class, "now")
                .orShould()
                .callMethod(LocalDate.class, "now", ZoneId.class)
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .check(classes);

        assertThat(inLiterals(DATABASE_TIME, source(""))).isEmpty();
        assertThat(texts("""
                SELECT pg_get_expr(adbin, adrelid) FROM pg_attrdef JOIN pg_class c ON c.oid = adrelid
                WHERE relnamespace = current_schema()::regnamespace AND relname <> 'flyway_schema_history'
                UNION ALL SELECT prosrc FROM pg_proc WHERE pronamespace = current_schema()::regnamespace""")).isNotEmpty().noneMatch(DATABASE_TIME.asPredicate());
    }

    @Test
    void theManualsMapNamesEveryPackage() throws IOException {
        assertThat(Files.readString(Path.of("../docs/architecture.md")))
                .contains(packages().stream().map(name -> "`" + name + "`").toList());
    }

    private static List<String> texts(String sql) {
        return TestService.CONTEXT
                .getBean(JdbcClient.class)
                .sql(sql)
                .query(String.class)
                .list();
    }
}
