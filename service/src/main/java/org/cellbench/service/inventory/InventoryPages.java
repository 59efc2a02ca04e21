package org.cellbench.service.inventory;

import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.util.Map;
import java.util.UUID;
import org.cellbench.diagnostics.inventory.InventoryField;
import org.cellbench.diagnostics.tables.TableFile;
import org.cellbench.service.forms.Flash;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.cellbench.service.sites.Sites;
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
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

/** The pages that upload, preview and save an inventory. */
@Controller
@RequestMapping("/inventory")
@RequiresRole(Role.MANAGER)
record InventoryPages(InventoryImports imports, UploadStore uploads, Sites sites) {
    @GetMapping
    String chooseFile(Model model) {
        model.addAttribute("sites", sites.all()).addAttribute("maxBytes", TableFile.MAX_BYTES);
        return "inventory/upload";
    }

    @PostMapping
    String upload(@RequestParam String site, HttpServletRequest request, RedirectAttributes redirect)
            throws IOException {
        try (UploadedFile file = UploadedFile.from(request, null)) {
            redirect.addAttribute("site", site);
            return "redirect:/inventory/uploads/" + uploads.add(file);
        }
    }

    @GetMapping("/uploads/{id}")
    String preview(@PathVariable UUID id, @RequestParam Map<String, String> params, Model model) throws IOException {
        read(id, params, false, model);
        return "inventory/preview";
    }

    @PostMapping("/uploads/{id}")
    String save(@PathVariable UUID id, @RequestParam Map<String, String> params, Model model, RedirectAttributes flash)
            throws IOException {
        ImportReport report = read(id, params, true, model);
        if (report == null) {
            // The preview is shown again, so that the user can retry.
            read(id, params, false, model);
        }
        if (report == null || !report.saved()) {
            return "inventory/preview";
        }
        String counts = Messages.of("inventory.import.done", report.created(), report.updated(), report.unchanged());
        flash.addFlashAttribute(Flash.NOTICE, (counts + " " + String.join(" ", report.warnings())).strip());
        return "redirect:/batteries";
    }

    private @Nullable ImportReport read(UUID id, Map<String, String> params, boolean saving, Model model)
            throws IOException {
        Map<String, String> options = InventoryImports.options(params);
        model.addAttribute("id", id)
                .addAttribute("options", options)
                .addAttribute("sites", sites.all())
                .addAttribute("fields", InventoryField.values());
        try (UploadedFile file = uploads.fetch(id)) {
            model.addAttribute("fileName", file.name());
            ImportReport report = imports.read(file, options, saving);
            model.addAttribute("report", report);
            return report;
        } catch (RefusedException e) {
            model.addAttribute("refusal", e);
            return null;
        }
    }
}
