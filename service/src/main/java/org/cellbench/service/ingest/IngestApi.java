package org.cellbench.service.ingest;

import org.cellbench.protocol.Uplink;
import org.cellbench.service.access.EdgeIdentity;
import org.cellbench.service.edges.Edges;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.lists.Listed;
import org.cellbench.service.lists.Listing;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;

@RestController
record IngestApi(IngestService ingest, Edges edges, SetAsideList setAside) {
    @PostMapping(Uplink.BATCHES)
    Uplink.Receipt takeBatch(@AuthenticationPrincipal EdgeIdentity edge, @RequestBody Uplink.Batch batch) {
        if (batch.messages() == null || batch.messages().size() > Uplink.BATCH_MESSAGES) {
            throw RefusedException.ofField(
                    HttpStatus.BAD_REQUEST,
                    "messages",
                    "A batch holds a list of at most " + Uplink.BATCH_MESSAGES + " messages.");
        } else if (!batch.messages().stream().allMatch(IngestApi::isWhole)) {
            throw RefusedException.ofField(
                    HttpStatus.BAD_REQUEST, "messages", "Each message needs a tester, and its payload in Base64.");
        }
        ingest.commit(edges.require(edge.edgeId()).site(), batch.messages());
        return new Uplink.Receipt(batch.messages().size());
    }

    private static boolean isWhole(Uplink.@Nullable Spooled message) {
        try {
            return message != null && message.tester() != null && message.payload() != null && message.bytes() != null;
        } catch (IllegalArgumentException notBase64) {
            return false;
        }
    }

    @GetMapping("/api/v1/set-aside")
    @RequiresRole(Role.ADMINISTRATOR)
    @Listed(SetAsideList.class)
    Listing<SetAsideList.Entry> listSetAside(ListQuery query) {
        return setAside.listing(query);
    }
}
