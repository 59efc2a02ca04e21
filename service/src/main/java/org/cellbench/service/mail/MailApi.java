package org.cellbench.service.mail;

import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.lists.Listed;
import org.cellbench.service.lists.Listing;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v1/recipients")
@RequiresRole(Role.MANAGER)
record MailApi(Recipients recipients, MailDispatcher dispatcher) {
    @GetMapping
    @Listed(Recipients.class)
    Listing<Recipient> listRecipients(ListQuery query) {
        return recipients.listing(query);
    }

    @PostMapping
    @ResponseStatus(HttpStatus.CREATED)
    Recipient addRecipient(@RequestBody Recipients.RecipientInput input) {
        return recipients.add(input);
    }

    @DeleteMapping("/{id}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void removeRecipient(@PathVariable long id) {
        recipients.remove(id);
    }

    @PostMapping("/{id}/digest")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void sendDigestNow(@PathVariable long id) {
        dispatcher.sendDigestNow(id);
    }
}
