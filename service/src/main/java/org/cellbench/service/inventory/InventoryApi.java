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
import org.cellbench.service.lists.SheetWriter;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.cellbench.service.uploads.UploadedFile;
import org.springframework.http.HttpStatus;
import org.springframework.http.ProblemDetail;
import org.springframework.web.ErrorResponseException;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequiresRole(Role.MANAGER)
record InventoryApi(InventoryImports imports) {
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
            InventoryField.NOTES);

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
        ImportReport report = read(params, request, true);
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
            ImportReport report = imports.read(file, InventoryImports.options(params), saving);
            if (!report.columns().containsKey("tag")) {
                String headings = UnreadableFileException.quoted(String.join(", ", report.headings()));
                throw RefusedException.invalid("tagColumn", "inventory.error.noTagColumn", headings);
            }
            return report;
        }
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
