package org.cellbench.service.setup;

import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.lists.Listed;
import org.cellbench.service.lists.Listing;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequiresRole(Role.ADMINISTRATOR)
record AuditApi(AuditList list) {
    @GetMapping("/api/v1/audit")
    @Listed(AuditList.class)
    Listing<AuditList.Entry> listAudit(ListQuery query) {
        return list.listing(query);
    }
}
