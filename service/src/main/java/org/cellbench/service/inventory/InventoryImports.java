package org.cellbench.service.inventory;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.cellbench.diagnostics.inventory.InventoryCells;
import org.cellbench.diagnostics.inventory.InventoryField;
import org.cellbench.diagnostics.inventory.InventoryFile;
import org.cellbench.diagnostics.phrases.Phrase;
import org.cellbench.diagnostics.tables.Dates;
import org.cellbench.diagnostics.tables.UnreadableFileException;
import org.cellbench.service.batteries.BatteriesImported;
import org.cellbench.service.batteries.BatteryStatus;
import org.cellbench.service.batteries.InventorySync;
import org.cellbench.service.events.PendingEvents;
import org.cellbench.service.input.InputCheck;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.sites.Site;
import org.cellbench.service.sites.Sites;
import org.cellbench.service.uploads.UploadedFile;
import org.cellbench.service.web.ConcurrencyLimiter;
import org.springframework.stereotype.Service;

/** Reads an uploaded inventory, to preview it or to save it. */
@Service
class InventoryImports {
    static final Set<String> SETTINGS = Set.of("site", "dateOrder");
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

    ImportReport read(UploadedFile upload, ImportOptions options, boolean saving) throws IOException {
        String site = Optional.ofNullable(options.site(sites)).map(Site::code).orElse(null);
        Dates.Order order = options.dateOrder();
        try (var unused = admit(upload, saving)) {
            InventoryFile file = withoutMisreadColumns(
                    InventoryFile.read(upload.path(), options.chosenColumns(InventoryField.values())), options);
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
            return ImportReport.of(
                    file, outcomes, warnings(file, assumed, cells.dateOfInferredOrder(), file.unusedColumns()), saving);
        } catch (UnreadableFileException e) {
            throw RefusedException.unreadable(e);
        }
    }

    /** Lists of batteries and of results share these limits. */
    ConcurrencyLimiter.Permit admit(UploadedFile upload, boolean saving) throws IOException {
        ConcurrencyLimiter limiter =
                saving ? saves : Files.size(upload.path()) > LARGE_FILE_BYTES ? largePreviews : smallPreviews;
        return limiter.acquire(saving ? "inventory.error.busy" : "error.busy");
    }

    InventoryFile withoutMisreadColumns(InventoryFile file, ImportOptions options) {
        List<Site> known = sites.all();
        Map<InventoryField, Predicate<String>> someMustFit = Map.of(
                InventoryField.SITE,
                        cell -> Sites.among(known, cell, new InputCheck()).isPresent(),
                InventoryField.CHEMISTRY,
                        cell -> InventoryCells.chemistryNamed(cell).isPresent(),
                InventoryField.ASSET, cell -> !UNIT_OF_MEASURE.matcher(cell).matches(),
                InventoryField.INSTALLED_ON, cell -> !YES_OR_NO.matcher(cell).matches());
        // A list may have a status or a cost of its own kind, which must not stop its import.
        Map<InventoryField, Predicate<String>> allMustFit = Map.of(
                InventoryField.STATUS, cell -> BatteryStatus.named(cell).isPresent(),
                InventoryField.PRICE, cell -> InventoryCells.priceIn(cell) >= 0);
        InventoryFile kept = file;
        for (InventoryField field : file.columns().keySet()) {
            Predicate<String> some = someMustFit.get(field);
            Predicate<String> all = allMustFit.get(field);
            if (some != null && !options.choosesColumnOf(field)) {
                kept = kept.withoutStray(field, some);
            } else if (all != null
                    && !options.choosesColumnOf(field)
                    && !file.column(field).stream().allMatch(all.or(InventoryCells::saysNothing))) {
                kept = kept.without(field);
            }
        }
        return kept;
    }

    static List<String> warnings(
            InventoryFile file,
            InventoryRow.Assumptions assumed,
            Optional<Map.Entry<String, LocalDate>> dateOfInferredOrder,
            List<String> unusedColumns) {
        List<String> warnings = new ArrayList<>();
        if (!assumed.flooded().isEmpty()) {
            warnings.add(
                    Messages.of("inventory.assumed.chemistry", assumed.flooded().size()));
        }
        if (!assumed.twelveVolts().isEmpty()) {
            warnings.add(Messages.of(
                    "inventory.assumed.voltage", assumed.twelveVolts().size()));
        }
        dateOfInferredOrder.ifPresent(date ->
                warnings.add(Messages.of("inventory.warning.dateOrder", date.getKey(), Formats.day(date.getValue()))));
        List<Phrase> unused = Phrase.listOf(unusedColumns);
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
