package org.cellbench.service.webhooks;

import org.cellbench.service.access.NewSecretForms;
import org.cellbench.service.forms.Flash;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.cellbench.service.sites.Sites;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

@Controller
@RequestMapping("/setup/webhooks")
@RequiresRole(Role.ADMINISTRATOR)
record WebhookPages(
        Webhooks webhooks,
        WebhookList list,
        Deliveries deliveries,
        WebhookSender sender,
        NewSecretForms secrets,
        Sites sites,
        WebhookProperties settings) {
    @GetMapping
    String all(ListQuery query, Model model) {
        model.addAttribute("list", list.page(query))
                .addAttribute("sites", sites.all())
                .addAttribute("networks", String.join(", ", settings.allowedNetworks()));
        return "setup/webhooks";
    }

    @PostMapping
    String add(@RequestParam String name, @RequestParam String url, @RequestParam String site, Model model) {
        secrets.show(
                model,
                WebhookSigning.newSecret(),
                secret -> secretTitle(webhooks.add(new Webhooks.WebhookInput(name, url, site, false), secret)));
        return all(ListQuery.ALL, model);
    }

    /** This shows the list, as adding does, since the links of the deliveries would be relative to this route. */
    @PostMapping("/{id}/secret")
    String replaceSecret(@PathVariable long id, Model model) {
        secrets.show(model, WebhookSigning.newSecret(), secret -> secretTitle(webhooks.replaceSecret(id, secret)));
        return all(ListQuery.ALL, model);
    }

    @GetMapping("/{id}")
    String one(@PathVariable long id, ListQuery query, Model model) {
        Webhook webhook = webhooks.require(id);
        model.addAttribute("webhook", webhook)
                .addAttribute("standing", webhook.status(sites.homeZone()))
                .addAttribute("kept", Deliveries.KEPT)
                .addAttribute("list", deliveries.page(query.with(Deliveries.WEBHOOK, id)));
        return "setup/webhook";
    }

    @PostMapping("/{id}/test")
    String test(@PathVariable long id, RedirectAttributes flash) {
        return Flash.save(flash, back(id), "webhook.test.done", () -> {
            Delivery delivery = sender.sendTest(id);
            if (delivery.outcome() != Attempt.DeliveryOutcome.DELIVERED) {
                throw RefusedException.conflict("webhook.test.failed", delivery.text());
            }
        });
    }

    @PostMapping("/{id}/url")
    String changeUrl(@PathVariable long id, @RequestParam String url, RedirectAttributes flash) {
        return Flash.save(flash, back(id), () -> webhooks.changeUrl(id, url));
    }

    @PostMapping("/{id}/pause")
    String pause(@PathVariable long id, RedirectAttributes flash) {
        return Flash.save(flash, back(id), () -> webhooks.pause(id));
    }

    @PostMapping("/{id}/resume")
    String resume(@PathVariable long id, RedirectAttributes flash) {
        return Flash.save(flash, back(id), "webhook.resume.done", () -> webhooks.resume(id));
    }

    @PostMapping("/{id}/skip")
    String skip(@PathVariable long id, RedirectAttributes flash) {
        return Flash.save(flash, back(id), () -> webhooks.skip(id));
    }

    @PostMapping("/{id}/remove")
    String remove(@PathVariable long id, RedirectAttributes flash) {
        return Flash.save(flash, "redirect:/setup/webhooks", () -> webhooks.remove(id));
    }

    private static String back(long id) {
        return "redirect:/setup/webhooks/" + id;
    }

    private static String secretTitle(Webhook webhook) {
        return Messages.of("webhook.secret.title", webhook.name());
    }
}
