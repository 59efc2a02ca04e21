package org.cellbench.service.inventory;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.enums.ParameterIn;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.cellbench.diagnostics.inventory.InventoryField;
import org.cellbench.diagnostics.tables.UnreadableFileException;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.lists.Cell;
import org.cellbench.service.lists.Listing;
import org.cellbench.service.lists.SheetWriter;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.cellbench.service.uploads.UploadedFile;
import org.springframework.http.HttpStatus;
import org.springframework.http.ProblemDetail;
import org.springframework.web.ErrorResponseException;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequiresRole(Role.MANAGER)
record InventoryApi(InventoryImports imports, ResultImports results, SavedMappings mappings) {
    private static final int ERRORS_IN_DETAIL = 10;

    private static final List<InventoryField> IN_TEMPLATE = List.of(
            InventoryField.TAG,
            InventoryField.CHEMISTRY,
            InventoryField.VOLTS,
            InventoryField.RATED_AH,
            InventoryField.RATED_CCA,
            InventoryField.CCA_STANDARD,
            InventoryField.RESERVE_MINUTES,
            InventoryField.RATED_HOURS,
            InventoryField.END_VOLTS_PER_CELL,
            InventoryField.MAKE,
            InventoryField.MODEL,
            InventoryField.ASSET,
            InventoryField.INSTALLED_ON,
            InventoryField.WARRANTY_MONTHS,
            InventoryField.SITE,
            InventoryField.NOTES,
            InventoryField.STATUS,
            InventoryField.PRICE);

    @PostMapping("/api/v1/imports/batteries")
    @Operation(
            description = "The body is a CSV, XLSX, XLS or ODS file. All of it is saved, or none.",
            parameters = {
                @Parameter(name = "site", in = ParameterIn.QUERY),
                @Parameter(name = "dateOrder", in = ParameterIn.QUERY)
            })
    ImportReport importBatteries(
            @Parameter(hidden = true) @RequestParam Map<String, String> params, HttpServletRequest request)
            throws IOException {
        return requireSaved(read(params, request, true));
    }

    private static ImportReport requireSaved(ImportReport report) {
        if (!report.saved()) {
            String first = report.errors().stream()
                    .limit(ERRORS_IN_DETAIL)
                    .map(error -> Messages.of("inventory.error.atLine", error.row(), error.message()))
                    .collect(Collectors.joining(" "));
            ProblemDetail problem = ProblemDetail.forStatusAndDetail(
                    HttpStatus.BAD_REQUEST, Messages.of("upload.error.rejected", first));
            problem.setProperty("rows", report.errors());
            problem.setProperty("warnings", report.warnings());
            throw new ErrorResponseException(HttpStatus.BAD_REQUEST, problem, null);
        }
        return report;
    }

    @PostMapping("/api/v1/imports/batteries/preview")
    ImportReport previewBatteries(
            @Parameter(hidden = true) @RequestParam Map<String, String> params, HttpServletRequest request)
            throws IOException {
        return read(params, request, false);
    }

    private ImportReport read(Map<String, String> params, HttpServletRequest request, boolean saving)
            throws IOException {
        try (UploadedFile file = UploadedFile.from(request, null)) {
            return requireColumns(
                    imports.read(file, ImportOptions.of(params, InventoryImports.SETTINGS), saving), "tag");
        }
    }

    @PostMapping("/api/v1/imports/results")
    @Operation(
            description =
                    "The body is a CSV, XLSX, XLS or ODS file of past results. If a row has an error, nothing is saved, unless skipErrors is true.",
            parameters = {
                @Parameter(name = "site", in = ParameterIn.QUERY),
                        @Parameter(name = "dateOrder", in = ParameterIn.QUERY),
                        @Parameter(name = "instrument", in = ParameterIn.QUERY),
                @Parameter(name = "mapping", in = ParameterIn.QUERY),
                        @Parameter(name = "saveMapping", in = ParameterIn.QUERY),
                        @Parameter(name = "skipErrors", in = ParameterIn.QUERY)
            })
    ImportReport importResults(
            @Parameter(hidden = true) @RequestParam Map<String, String> params, HttpServletRequest request)
            throws IOException {
        return requireSaved(readResults(params, request, true));
    }

    @PostMapping("/api/v1/imports/results/preview")
    ImportReport previewResults(
            @Parameter(hidden = true) @RequestParam Map<String, String> params, HttpServletRequest request)
            throws IOException {
        return readResults(params, request, false);
    }

    private ImportReport readResults(Map<String, String> params, HttpServletRequest request, boolean saving)
            throws IOException {
        try (UploadedFile file = UploadedFile.from(
                request, params.getOrDefault("name", UploadedFile.isMultipart(request) ? null : "results"))) {
            return requireColumns(
                    results.read(file, ImportOptions.of(params, ResultImports.SETTINGS), saving, (done, total) -> {}),
                    "tag",
                    "date");
        }
    }

    private static ImportReport requireColumns(ImportReport report, String... fields) {
        for (String field : fields) {
            if (!report.columns().containsKey(field)) {
                throw RefusedException.invalid(
                        field + "Column",
                        field.equals("tag") ? "inventory.error.noTagColumn" : "results.error.noDateColumn",
                        UnreadableFileException.quoted(String.join(", ", report.headings())));
            }
        }
        return report;
    }

    @GetMapping("/api/v1/import-mappings")
    Listing<SavedMappings.SavedMapping> listMappings() {
        return Listing.whole(mappings.all());
    }

    @DeleteMapping("/api/v1/import-mappings/{mapping}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void removeMapping(@PathVariable long mapping) {
        mappings.remove(mapping);
    }

    /** The template has only a header, since an example row would end up in someone's fleet. */
    @GetMapping({"/api/v1/templates/batteries.{format}", "/inventory/template.{format}"})
    void inventoryTemplate(@PathVariable String format, HttpServletResponse response) throws IOException {
        try (SheetWriter sheet = SheetWriter.open(response, "batteries-template", format, true)) {
            sheet.write(IN_TEMPLATE.stream()
                    .map(field -> Cell.text(Messages.of("field." + field)))
                    .toList());
            sheet.formatAsText(0);
        }
    }
}
