package org.cellbench.service.inventory;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.cellbench.diagnostics.inventory.InventoryCells;
import org.cellbench.diagnostics.inventory.InventoryField;
import org.cellbench.diagnostics.inventory.InventoryFile;
import org.cellbench.diagnostics.phrases.Phrase;
import org.cellbench.diagnostics.tables.Dates;
import org.cellbench.diagnostics.tables.UnreadableFileException;
import org.cellbench.service.batteries.BatteriesImported;
import org.cellbench.service.batteries.InventorySync;
import org.cellbench.service.events.PendingEvents;
import org.cellbench.service.input.FieldUnit;
import org.cellbench.service.input.FormValues;
import org.cellbench.service.input.InputCheck;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.sites.Site;
import org.cellbench.service.sites.Sites;
import org.cellbench.service.uploads.UploadedFile;
import org.cellbench.service.web.ConcurrencyLimiter;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Reads an uploaded inventory, to preview it or to save it. */
@Service
class InventoryImports {
    private static final Set<String> SETTINGS = Set.of("site", "dateOrder");
    /** A column headed "Unit" or "In service" that holds these values means something else. */
    private static final Pattern UNIT_OF_MEASURE = Pattern.compile("(?i)|ea|each|pcs?|m?ah|cca|v");

    private static final Pattern YES_OR_NO = Pattern.compile("(?i)|y|yes|n|no|x|true|false");

    private static final long LARGE_FILE_BYTES = 2 << 20;
    private static final Duration TIMEOUT = Duration.ofSeconds(5);

    /** A large file takes much of the heap, so few are read at once. No preview waits for an import. */
    private final ConcurrencyLimiter saves = new ConcurrencyLimiter(1, TIMEOUT);

    private final ConcurrencyLimiter largePreviews = new ConcurrencyLimiter(1, TIMEOUT);
    private final ConcurrencyLimiter smallPreviews = new ConcurrencyLimiter(3, TIMEOUT);

    private final InventorySync sync;
    private final Sites sites;
    private final PendingEvents events;

    InventoryImports(InventorySync sync, Sites sites, PendingEvents events) {
        this.events = events;
        this.sync = sync;
        this.sites = sites;
    }

    /** Picks the parameters that say how to read the file: site, dateOrder, and those that end in Column. */
    static Map<String, String> options(Map<String, String> params) {
        Map<String, String> options = new TreeMap<>(params);
        options.entrySet()
                .removeIf(each -> each.getValue().isBlank()
                        || !(SETTINGS.contains(each.getKey()) || each.getKey().endsWith("Column")));
        return options;
    }

    ImportReport read(UploadedFile upload, Map<String, String> options, boolean saving) throws IOException {
        String site = defaultSite(options.get("site"));
        Dates.Order order = FormValues.choice("dateOrder", options.get("dateOrder"), Dates.Order.values());
        ConcurrencyLimiter limiter =
                saving ? saves : Files.size(upload.path()) > LARGE_FILE_BYTES ? largePreviews : smallPreviews;
        try (var unused = limiter.acquire(saving ? "inventory.error.busy" : "error.busy")) {
            InventoryFile file =
                    withoutMisreadColumns(InventoryFile.read(upload.path(), chosenColumns(options)), options);
            InventoryCells cells = new InventoryCells(file, order);
            var assumed = new InventoryRow.Assumptions(new HashSet<>(), new HashSet<>());
            List<InventoryRow> rows = file.rows().stream()
                    .filter(row -> !file.isSummary(row))
                    .map(row -> new InventoryRow(file, cells, row, site, assumed))
                    .toList();
            if (!file.columns().containsKey(InventoryField.TAG)) {
                return ImportReport.of(file, List.of(), List.of(), false);
            } else if (rows.isEmpty()) {
                throw RefusedException.invalid("file", "inventory.error.noRows");
            }
            List<InventorySync.Outcome> outcomes = saving ? sync.save(rows) : sync.preview(rows);
            if (saving) {
                events.awaitHandled(BatteriesImported.class, TIMEOUT);
            }
            return ImportReport.of(file, outcomes, warnings(file, cells, assumed), saving);
        } catch (UnreadableFileException e) {
            throw RefusedException.unreadable(e);
        }
    }

    private InventoryFile withoutMisreadColumns(InventoryFile file, Map<String, String> options) {
        List<Site> known = sites.all();
        return file.withoutStray(
                        InventoryField.SITE,
                        cell -> options.containsKey("siteColumn")
                                || Sites.among(known, cell, new InputCheck()).isPresent())
                .withoutStray(
                        InventoryField.CHEMISTRY,
                        cell -> options.containsKey("chemistryColumn")
                                || InventoryCells.chemistryNamed(cell).isPresent())
                .withoutStray(
                        InventoryField.ASSET,
                        cell -> options.containsKey("assetColumn")
                                || !UNIT_OF_MEASURE.matcher(cell).matches())
                .withoutStray(
                        InventoryField.INSTALLED_ON,
                        cell -> options.containsKey("installedOnColumn")
                                || !YES_OR_NO.matcher(cell).matches());
    }

    private @Nullable String defaultSite(@Nullable String named) {
        List<Site> all = named != null ? List.of(sites.named(named)) : sites.all();
        return all.size() == 1 ? all.get(0).code() : null;
    }

    private static Map<InventoryField, Integer> chosenColumns(Map<String, String> options) {
        InputCheck check = new InputCheck();
        Map<InventoryField, Integer> chosen = new EnumMap<>(InventoryField.class);
        for (InventoryField field : InventoryField.values()) {
            String name = field.apiName() + "Column";
            Optional.ofNullable(options.get(name))
                    .ifPresent(typed -> chosen.put(
                            field,
                            typed.equals("none")
                                    ? InventoryFile.NO_COLUMN
                                    : check.wholeNumber(name, name, check.typed(name, typed, FieldUnit.COUNT), 1, 1_000)
                                            - 1));
        }
        check.refuseIfAny();
        return chosen;
    }

    private static List<String> warnings(InventoryFile file, InventoryCells cells, InventoryRow.Assumptions assumed) {
        List<String> warnings = new ArrayList<>();
        if (!assumed.flooded().isEmpty()) {
            warnings.add(
                    Messages.of("inventory.assumed.chemistry", assumed.flooded().size()));
        }
        if (!assumed.twelveVolts().isEmpty()) {
            warnings.add(Messages.of(
                    "inventory.assumed.voltage", assumed.twelveVolts().size()));
        }
        cells.dateOfInferredOrder()
                .ifPresent(date -> warnings.add(
                        Messages.of("inventory.warning.dateOrder", date.getKey(), Formats.day(date.getValue()))));
        List<Phrase> unused = file.unusedColumnPhrases();
        if (!unused.isEmpty()) {
            warnings.add(Messages.of("inventory.skipped.columns", Messages.of(Phrase.joined(", ", unused))));
        }
        String sums = file.rows().stream()
                .filter(file::isSummary)
                .map(row -> String.valueOf(row.line()))
                .collect(Collectors.joining(", "));
        if (!sums.isEmpty()) {
            warnings.add(Messages.of("inventory.skipped.totals", sums));
        }
        String sheets = String.join(", ", file.otherSheets());
        if (!sheets.isEmpty()) {
            warnings.add(Messages.of("inventory.skipped.sheets", sheets));
        }
        return warnings;
    }
}
