package org.cellbench.service.webhooks;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.lists.Listed;
import org.cellbench.service.lists.Listing;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v1/webhooks")
@RequiresRole(Role.ADMINISTRATOR)
record WebhookApi(Webhooks webhooks, WebhookList list, Deliveries deliveries, WebhookSender sender) {
    record WebhookWithSecret(@JsonUnwrapped Webhook webhook, String secret) {}

    record WebhookAddress(@Nullable String url) {}

    @GetMapping
    @Listed(WebhookList.class)
    Listing<Webhook> listWebhooks(ListQuery query) {
        return list.listing(query);
    }

    @PostMapping
    @ResponseStatus(HttpStatus.CREATED)
    WebhookWithSecret addWebhook(@RequestBody Webhooks.WebhookInput input) {
        String secret = WebhookSigning.newSecret();
        return new WebhookWithSecret(webhooks.add(input, secret), secret);
    }

    @GetMapping("/{id}")
    Webhook getWebhook(@PathVariable long id) {
        return webhooks.require(id);
    }

    @PutMapping("/{id}/url")
    Webhook changeWebhookUrl(@PathVariable long id, @RequestBody WebhookAddress input) {
        return webhooks.changeUrl(id, input.url());
    }

    @DeleteMapping("/{id}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void removeWebhook(@PathVariable long id) {
        webhooks.remove(id);
    }

    @PostMapping("/{id}/secret")
    WebhookWithSecret replaceWebhookSecret(@PathVariable long id) {
        String secret = WebhookSigning.newSecret();
        return new WebhookWithSecret(webhooks.replaceSecret(id, secret), secret);
    }

    @PostMapping("/{id}/test")
    Delivery testWebhook(@PathVariable long id) {
        return sender.sendTest(id);
    }

    @PostMapping("/{id}/pause")
    Webhook pauseWebhook(@PathVariable long id) {
        return webhooks.pause(id);
    }

    @PostMapping("/{id}/resume")
    Webhook resumeWebhook(@PathVariable long id) {
        return webhooks.resume(id);
    }

    @PostMapping("/{id}/skip")
    Webhook skipWebhookEvent(@PathVariable long id) {
        return webhooks.skip(id);
    }

    @GetMapping("/{id}/deliveries")
    @Listed(Deliveries.class)
    Listing<Delivery> listDeliveries(@PathVariable long id, ListQuery query) {
        return deliveries.listing(
                query.with(Deliveries.WEBHOOK, webhooks.require(id).id()));
    }
}
