package org.cellbench.service.inventory;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Clock;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellbench.diagnostics.cranking.Rating;
import org.cellbench.diagnostics.inventory.InventoryCells;
import org.cellbench.diagnostics.inventory.InventoryField;
import org.cellbench.diagnostics.inventory.InventoryFile;
import org.cellbench.diagnostics.inventory.ResultField;
import org.cellbench.diagnostics.inventory.ResultFile;
import org.cellbench.diagnostics.tables.UnreadableFileException;
import org.cellbench.service.batteries.Batteries;
import org.cellbench.service.batteries.BatteryTags;
import org.cellbench.service.batteries.InventorySync;
import org.cellbench.service.input.InputCheck;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.runs.TypedRun;
import org.cellbench.service.runs.TypedRuns;
import org.cellbench.service.sites.Site;
import org.cellbench.service.sites.Sites;
import org.cellbench.service.uploads.UploadedFile;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Reads an uploaded spreadsheet of past results, to preview it or to save it. */
@Service
record ResultImports(
        InventoryImports inventory,
        InventorySync sync,
        ResultWriter writer,
        SavedMappings mappings,
        Batteries batteries,
        TypedRuns typedRuns,
        Sites sites,
        Clock clock) {
    /** These say how to read the cells, so a saved mapping keeps them. */
    static final Set<String> READING_SETTINGS =
            Set.of("dateOrder", "tempUnit", "procedure", "instrument", "loadAmps", "seconds");

    static final Set<String> SETTINGS = Stream.concat(
                    READING_SETTINGS.stream(), Stream.of("site", "mapping", "saveMapping", "skipErrors"))
            .collect(Collectors.toUnmodifiableSet());

    private static final int LOOKED_UP_AT_ONCE = 2_000;

    /** What a row needs to know of its battery. If a new battery cannot be added, {@code problems} says why. */
    private record Target(String tagKey, Rating rating, ZoneId zone, Map<String, String> problems) {}

    /** {@code progress} is told how many results are saved, and of how many. */
    ImportReport read(UploadedFile upload, ImportOptions given, boolean saving, BiConsumer<Integer, Integer> progress)
            throws IOException {
        Site site = given.site(sites);
        Optional<SavedMappings.Mapping> mapping =
                Optional.ofNullable(given.get("mapping")).map(name -> mappings.require(name, site));
        ImportOptions options = mapping.map(saved -> saved.under(given)).orElse(given);
        Map<ResultField, Integer> chosen = options.chosenColumns(ResultField.values());
        try (var unused = inventory.admit(upload, saving)) {
            ResultFile file = ResultFile.read(
                    upload.path(),
                    header -> mapping.map(saved -> saved.columnsUnder(header, chosen))
                            .orElse(chosen));
            if (mapping.isEmpty()) {
                file = file.with(inventory.withoutMisreadColumns(file.batteries(), options));
            }
            if (!file.columns().keySet().containsAll(Set.of(ResultField.TAG, ResultField.DATE))) {
                return report(file, List.of(), List.of(), List.of(), false);
            }
            return read(file, options, site, saving ? upload.name() : null, progress);
        } catch (UnreadableFileException e) {
            throw RefusedException.unreadable(e);
        }
    }

    /** {@code savedAs} is null for a preview. */
    private ImportReport read(
            ResultFile file,
            ImportOptions options,
            @Nullable Site site,
            @Nullable String savedAs,
            BiConsumer<Integer, Integer> progress) {
        InventoryFile asInventory = file.batteries();
        InventoryCells cells = new InventoryCells(asInventory, null);
        var assumed = new InventoryRow.Assumptions(new HashSet<>(), new HashSet<>());
        List<InventoryRow> rows = file.rows().stream()
                .filter(row -> !asInventory.isSummary(row))
                .map(row -> new InventoryRow(asInventory, cells, row, site == null ? null : site.code(), assumed))
                .toList();
        if (rows.isEmpty()) {
            throw RefusedException.invalid("file", "results.error.noRows");
        }
        Map<String, Target> targets =
                known(rows.stream().map(InventoryRow::tag).distinct().toList());
        Map<String, InventoryRow> unknown = describing(
                rows.stream().filter(row -> !targets.containsKey(row.tag())).toList());
        Map<String, Target> added = toAdd(unknown);
        ResultRows reader = new ResultRows(file, options, clock.instant());
        List<ResultLine> lines = rows.stream()
                .map(row -> line(
                        reader,
                        row,
                        requireNonNull(
                                targets.computeIfAbsent(row.tag(), tag -> added.get(BatteryTags.newKeyOf(tag))))))
                .toList();
        List<ResultLine> fresh = notStored(lines);
        List<InventoryRow> newBatteries = fresh.stream()
                .map(line -> requireNonNull(targets.get(line.tag())).tagKey())
                .distinct()
                .flatMap(key -> Stream.ofNullable(unknown.get(key)))
                .toList();
        List<String> warnings = warnings(file, reader, newBatteries, assumed);
        boolean saves = savedAs != null
                && ("true".equals(options.get("skipErrors")) || lines.stream().allMatch(line -> line.run() != null));
        if (saves) {
            Optional.ofNullable(options.get("saveMapping"))
                    .ifPresent(name -> mappings.save(name, site, SavedMappings.Mapping.of(file, options)));
            sync.save(newBatteries);
            writer.write(fresh, requireNonNull(savedAs), progress);
        }
        return report(file, lines, fresh, warnings, saves);
    }

    private Map<String, Target> known(List<String> tags) {
        Map<String, Target> targets = new HashMap<>();
        for (int from = 0; from < tags.size(); from += LOOKED_UP_AT_ONCE) {
            batteries
                    .findAll(tags.subList(from, Math.min(tags.size(), from + LOOKED_UP_AT_ONCE)))
                    .forEach((tag, battery) -> targets.put(
                            tag,
                            new Target(
                                    battery.tagKey(),
                                    battery.rating(),
                                    battery.site().zone(),
                                    Map.of())));
        }
        return targets;
    }

    /** Picks the row that describes each unknown battery, by its tag key: the last one that has a rating. */
    private static Map<String, InventoryRow> describing(List<InventoryRow> rows) {
        Map<String, InventoryRow> byKey = new LinkedHashMap<>();
        rows.forEach(row -> byKey.merge(
                BatteryTags.newKeyOf(row.tag()), row, (earlier, later) -> hasRating(later) ? later : earlier));
        return byKey;
    }

    private static boolean hasRating(InventoryRow row) {
        return !row.cells().isEmpty(row.row(), InventoryField.RATED_CCA)
                || !row.cells().isEmpty(row.row(), InventoryField.RATED_AH);
    }

    private Map<String, Target> toAdd(Map<String, InventoryRow> unknown) {
        List<Site> all = sites.all();
        Iterator<InventorySync.Outcome> outcomes =
                sync.preview(List.copyOf(unknown.values())).iterator();
        Map<String, Target> targets = new HashMap<>();
        unknown.forEach((key, row) -> {
            InventorySync.Outcome outcome = outcomes.next();
            Map<String, String> problems = outcome.problems();
            if (problems.containsKey("tag")) {
                problems = Map.of("tag", problems.get("tag"));
            } else if (!hasRating(row)) {
                problems = Map.of("tag", Messages.of("results.error.unknownTag", outcome.tag()));
            }
            ZoneId zone = all.stream()
                    .filter(site -> site.name().equals(outcome.site()))
                    .findFirst()
                    .map(Site::zone)
                    .orElse(ZoneOffset.UTC);
            targets.put(key, new Target(key, outcome.rating(), zone, problems));
        });
        return targets;
    }

    private static ResultLine line(ResultRows reader, InventoryRow row, Target target) {
        if (!target.problems().isEmpty()) {
            return new ResultLine(row.line(), row.tag(), target.zone(), null, target.problems());
        }
        InputCheck check = new InputCheck();
        TypedRun run = reader.read(row, target.tagKey(), target.rating(), target.zone(), check);
        return new ResultLine(
                row.line(), row.tag(), target.zone(), check.problems().isEmpty() ? run : null, check.problems());
    }

    /** Returns the sound lines, without those that are stored already or that repeat an earlier line. */
    private List<ResultLine> notStored(List<ResultLine> lines) {
        Map<String, ResultLine> byKey = new LinkedHashMap<>();
        lines.stream()
                .filter(line -> line.run() != null)
                .forEach(line -> byKey.putIfAbsent(line.soundRun().key(), line));
        List<String> keys = List.copyOf(byKey.keySet());
        for (int from = 0; from < keys.size(); from += LOOKED_UP_AT_ONCE) {
            typedRuns
                    .findByKeys(keys.subList(from, Math.min(keys.size(), from + LOOKED_UP_AT_ONCE)))
                    .keySet()
                    .forEach(byKey::remove);
        }
        return List.copyOf(byKey.values());
    }

    private static List<String> warnings(
            ResultFile file, ResultRows reader, List<InventoryRow> newBatteries, InventoryRow.Assumptions assumed) {
        List<String> warnings = new ArrayList<>();
        Set<Integer> lines = newBatteries.stream().map(InventoryRow::line).collect(Collectors.toSet());
        assumed.flooded().retainAll(lines);
        assumed.twelveVolts().retainAll(lines);
        if (!newBatteries.isEmpty()) {
            warnings.add(Messages.of("results.warning.newBatteries", newBatteries.size()));
        }
        if (reader.cells().infersFahrenheit()) {
            warnings.add(Messages.of("results.warning.fahrenheit"));
        }
        if (reader.rowsWithStrayFigures() > 0) {
            warnings.add(Messages.of("results.warning.strayFigures", reader.rowsWithStrayFigures()));
        }
        warnings.addAll(InventoryImports.warnings(
                file.batteries(), assumed, reader.cells().dateOfInferredOrder(), file.unusedColumns()));
        return warnings;
    }

    private static ImportReport report(
            ResultFile file, List<ResultLine> lines, List<ResultLine> fresh, List<String> warnings, boolean saved) {
        long withErrors = lines.stream().filter(line -> line.run() == null).count();
        return new ImportReport(
                saved,
                fresh.size(),
                0,
                lines.size() - withErrors - fresh.size(),
                withErrors,
                lines.stream()
                        .flatMap(line -> line.problems().entrySet().stream()
                                .map(problem -> new ImportReport.RowError(
                                        line.line(), line.tag(), problem.getKey(), problem.getValue())))
                        .limit(ImportReport.ERRORS_NAMED)
                        .toList(),
                warnings,
                file.unusedColumns(),
                ImportReport.headingsOf(file.columns(), file.header()),
                file.header().filledCells(),
                fresh.stream().limit(ImportReport.ROWS_SHOWN).toList());
    }
}
