package org.cellbench.service.inventory;

import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.util.Map;
import java.util.UUID;
import org.cellbench.diagnostics.inventory.InventoryField;
import org.cellbench.diagnostics.inventory.ResultField;
import org.cellbench.diagnostics.tables.TableFile;
import org.cellbench.service.forms.Flash;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.cellbench.service.sites.Sites;
import org.cellbench.service.typed.TypedInput;
import org.cellbench.service.uploads.UploadStore;
import org.cellbench.service.uploads.UploadedFile;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseBody;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

/** The pages that upload, preview and save a list of batteries or of past results. */
@Controller
@RequestMapping("/inventory")
@RequiresRole(Role.MANAGER)
record InventoryPages(
        InventoryImports imports, ResultImports results, SavedMappings mappings, UploadStore uploads, Sites sites) {

    /** Reads an upload, to preview it or to save it. */
    private interface Reader {
        ImportReport read(UploadedFile file, boolean saving) throws IOException;
    }

    @GetMapping
    String chooseFile(@RequestParam(defaultValue = "") String kind, Model model) {
        model.addAttribute("sites", sites.all())
                .addAttribute("maxBytes", TableFile.MAX_BYTES)
                .addAttribute("ofResults", kind.equals("results"))
                .addAttribute("mappings", mappings.all());
        return "inventory/upload";
    }

    @PostMapping
    String upload(
            @RequestParam String site,
            @RequestParam(defaultValue = "") String kind,
            @RequestParam(defaultValue = "") String mapping,
            HttpServletRequest request,
            RedirectAttributes redirect)
            throws IOException {
        try (UploadedFile file = UploadedFile.from(request, null)) {
            redirect.addAttribute("site", site);
            if (!mapping.isEmpty()) {
                redirect.addAttribute("mapping", mapping);
            }
            return "redirect:/inventory/" + (kind.equals("results") ? "results/" : "uploads/") + uploads.add(file);
        }
    }

    @GetMapping("/uploads/{id}")
    String preview(@PathVariable UUID id, @RequestParam Map<String, String> params, Model model) throws IOException {
        read(id, batteryReader(params, model), false, model);
        return "inventory/preview";
    }

    @PostMapping("/uploads/{id}")
    String save(@PathVariable UUID id, @RequestParam Map<String, String> params, Model model, RedirectAttributes flash)
            throws IOException {
        return save(id, batteryReader(params, model), "inventory.import.done", model, flash)
                ? "redirect:/batteries"
                : "inventory/preview";
    }

    @GetMapping("/results/{id}")
    String previewResults(@PathVariable UUID id, @RequestParam Map<String, String> params, Model model)
            throws IOException {
        read(id, resultReader(id, params, model), false, model);
        return "inventory/results";
    }

    @PostMapping("/results/{id}")
    String saveResults(
            @PathVariable UUID id, @RequestParam Map<String, String> params, Model model, RedirectAttributes flash)
            throws IOException {
        return save(id, resultReader(id, params, model), "results.import.done", model, flash)
                ? "redirect:/runs"
                : "inventory/results";
    }

    /** The page asks for this while it waits for its form's answer. */
    @GetMapping("/results/{id}/progress")
    @ResponseBody
    UploadStore.Progress progress(@PathVariable UUID id) {
        return uploads.progress(id);
    }

    @PostMapping("/mappings/{mapping}/remove")
    String removeMapping(@PathVariable long mapping, RedirectAttributes flash) {
        return Flash.save(flash, "redirect:/inventory?kind=results", () -> mappings.remove(mapping));
    }

    private Reader batteryReader(Map<String, String> params, Model model) {
        ImportOptions options = ImportOptions.of(params, InventoryImports.SETTINGS);
        model.addAttribute("options", options.values()).addAttribute("fields", InventoryField.values());
        return (file, saving) -> imports.read(file, options, saving);
    }

    private Reader resultReader(UUID id, Map<String, String> params, Model model) {
        ImportOptions options = ImportOptions.of(params, ResultImports.SETTINGS);
        model.addAttribute("options", options.values())
                .addAttribute("fields", ResultField.values())
                .addAttribute("procedures", TypedInput.PROCEDURES)
                .addAttribute("mappings", mappings.all());
        return (file, saving) ->
                results.read(file, options, saving, (done, total) -> uploads.setProgress(id, done, total));
    }

    /** Returns whether the file was saved. If not, the model holds its preview, so that the user can retry. */
    private boolean save(UUID id, Reader reader, String noticeKey, Model model, RedirectAttributes flash)
            throws IOException {
        ImportReport report = read(id, reader, true, model);
        if (report == null) {
            read(id, reader, false, model);
        }
        if (report == null || !report.saved()) {
            return false;
        }
        String counts =
                Messages.of(noticeKey, report.created(), report.updated(), report.unchanged(), report.rowsWithErrors());
        flash.addFlashAttribute(Flash.NOTICE, (counts + " " + String.join(" ", report.warnings())).strip());
        return true;
    }

    private @Nullable ImportReport read(UUID id, Reader reader, boolean saving, Model model) throws IOException {
        model.addAttribute("id", id).addAttribute("sites", sites.all());
        try (UploadedFile file = uploads.fetch(id)) {
            model.addAttribute("fileName", file.name());
            ImportReport report = reader.read(file, saving);
            model.addAttribute("report", report);
            return report;
        } catch (RefusedException e) {
            model.addAttribute("refusal", e);
            return null;
        }
    }
}
