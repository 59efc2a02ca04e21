package org.cellbench.service.lists;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbench.service.testing.TestService.API;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellbench.service.testing.TestFleet;
import org.cellbench.service.testing.TestService;
import org.cellbench.service.testing.TestUser;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class ListTest {
    private final TestFleet fleet = new TestFleet();

    static Stream<String> lists() {
        return TestService.CONTEXT.getBeansOfType(ListDefinition.class).values().stream()
                .map(ListDefinition::name);
    }

    @ParameterizedTest
    @MethodSource("lists")
    void everyListExportsTheSameRowsInBothFormatsByEverySortAndFilter(String name) throws IOException {
        fleet.test(fleet.add("a", Map.of("make", "Acme", "model", "A")), 1, TestFleet.WORN);
        String route = "?site=" + fleet.shop.site + "&bank="
                + (List.of("cells", "inspections", "corrections").contains(name)
                        ? API.post(
                                        "/banks",
                                        Map.of(
                                                "name",
                                                fleet.shop.site,
                                                "tags",
                                                List.of(fleet.tag("a"), fleet.add("b"))))
                                .json()
                                .path("id")
                        : "");
        ListDefinition<?> list = TestService.CONTEXT.getBeansOfType(ListDefinition.class).values().stream()
                .filter(each -> each.name().equals(name))
                .findFirst()
                .orElseThrow();
        List<String> variations = new ArrayList<>(List.of("q=%25_%27%00%5C"));
        String sortable = API.get("/exports/" + name + ".csv" + route + "&sort=nonsense")
                .problem(400)
                .replaceAll("sort must be one of |, with.*", "");
        Stream.of(sortable.split(", ", -1)).forEach(column -> variations.add("sort=-" + column));
        list.filters()
                .forEach(filter -> filter.options().keySet().stream()
                        .limit(7)
                        .filter(unused -> !filter.name().equals("site"))
                        .forEach(option -> variations.add(filter.name() + "=" + URLEncoder.encode(option, UTF_8))));

        for (String variation : variations) {
            assertThat(API.get("/exports/" + name + ".csv" + route + "&" + variation)
                            .status())
                    .as(variation)
                    .isEqualTo(200);
        }
        List<String> lines = new String(API.download("/exports/" + name + ".csv" + route, "pt-BR"), UTF_8)
                .lines()
                .toList();
        assertThat(lines.get(0)).doesNotContainPattern("[a-z]\\.[a-zA-Z]");
        try (ReadableWorkbook book = new ReadableWorkbook(
                new ByteArrayInputStream(API.download("/exports/" + name + ".xlsx" + route, "en")))) {
            assertThat(book.getFirstSheet().read().size()).isGreaterThanOrEqualTo(lines.size());
        }
    }

    @Test
    void aSearchIgnoresCaseAndAccentsAndTakesWildcardsAsText() {
        fleet.add("a", Map.of("asset", "Ônibus ЁЛКА 7"));
        fleet.add("b", Map.of("asset", "100%"));

        assertThat(fleet.values("/fleet?q=" + URLEncoder.encode("елка ONIBUS", UTF_8), "tag"))
                .containsExactly("a");
        assertThat(fleet.values("/fleet?q=%25", "tag")).containsExactly("b");
    }

    @Test
    void aSortedListIsPagedWholeAndExportedInTheSameOrder() {
        StringBuilder file = new StringBuilder("tag,Ah\n");
        IntStream.rangeClosed(1, 520)
                .forEach(number -> file.append(fleet.tag("n" + number))
                        .append(',')
                        .append(number)
                        .append('\n'));
        API.upload("/imports/batteries?site=" + fleet.shop.site, file.toString().getBytes(UTF_8))
                .json();
        List<String> expected = IntStream.range(0, 520)
                .mapToObj(i -> fleet.tag("n" + (520 - i)))
                .toList();
        String query = "?sort=-ratedAh&limit=200&site=" + fleet.shop.site;

        List<String> paged = new ArrayList<>();
        for (String cursor = ""; cursor != null; ) {
            JsonNode page = API.get("/batteries" + query + "&cursor=" + cursor).json();
            page.path("items").forEach(each -> paged.add(each.path("tag").asString()));
            cursor = page.path("next").stringValue(null);
        }

        assertThat(paged).isEqualTo(expected);
        assertThat(API.get("/exports/batteries.csv" + query)
                        .text()
                        .lines()
                        .skip(1)
                        .map(line -> line.replaceFirst(",.*", "")))
                .containsExactlyElementsOf(expected);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "cca",
                "-cca",
                "asset",
                "-asset",
                "battery",
                "-workOrder",
                "tester",
                "procedure",
                "-procedure",
                "result",
                "-result",
                "asset&verdict=replace",
                "-result&procedure=load_test",
                "-cca&from=2020-01-01"
            })
    void runsArePagedInTheExportsOrderIntoThoseThatHaveNoValue(String sort) {
        String tag = fleet.add("a");
        List.of(TestFleet.MARGINAL, TestFleet.NEW, TestFleet.WORN, TestFleet.NEW, TestFleet.WORN)
                .forEach(wear -> fleet.test(tag, 9, wear));
        List.of(1, 2, 3).forEach(daysAgo -> fleet.charge(tag, daysAgo));
        TestService.sql("INSERT INTO asset (name) VALUES (?)", tag);
        TestService.sql(
                "UPDATE run SET work_order = id, asset_id = (SELECT id FROM asset WHERE name = tag) WHERE tag = ? AND id % 2 = 0",
                tag);
        List<String> exported = API.get("/exports/runs.csv?sort=" + sort)
                .text()
                .lines()
                .filter(line -> line.matches("\\d+,\\d{4}-.*"))
                .map(line -> line.replaceFirst(",.*", ""))
                .toList();
        List<String> paged = new ArrayList<>();
        for (String cursor = ""; cursor != null; ) {
            JsonNode page = API.get("/runs?sort=" + sort + "&limit=" + Math.min(1_000, exported.size() / 5 + 1)
                            + "&cursor=" + cursor)
                    .json();
            page.path("items").forEach(each -> paged.add(each.path("id").asString()));
            cursor = page.path("next").stringValue(null);
        }

        assertThat(paged).isNotEmpty().isEqualTo(exported);
    }

    @ParameterizedTest
    @ValueSource(strings = {"started", "asset", "-result"})
    void aUserOfOneSiteGetsThatSitesRunsInAnyOrder(String sort) {
        TestFleet other = new TestFleet();
        other.test(other.add("a"), 1, TestFleet.NEW);
        long known = fleet.test(fleet.add("a"), 1, TestFleet.NEW);
        fleet.shop.sendLoadTest(fleet.tag("unregistered"), 1);
        List<Long> all = API.items("/runs?site=" + fleet.shop.site).stream()
                .map(run -> run.path("id").asLong())
                .toList();

        assertThat(all).hasSize(2).contains(known);
        assertThat(TestUser.of(API, "viewer", fleet.shop.site).api().items("/runs?sort=" + sort))
                .extracting(run -> run.path("id").asLong())
                .containsExactlyInAnyOrderElementsOf(all);
    }

    @Test
    void openApiDescribesAListsParameters() {
        assertThat(API.get("/openapi.json")
                        .json()
                        .at("/paths/~1api~1v1~1work/get/parameters")
                        .findValuesAsString("name"))
                .contains("q", "site", "task", "sort", "cursor")
                .doesNotContain("query");
    }
}
