package org.cellbench.service.ingest;

import org.cellbench.protocol.Uplink;
import org.cellbench.service.access.EdgeIdentity;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.lists.Listed;
import org.cellbench.service.support.Listing;
import org.cellbench.service.support.RefusedException;
import org.cellbench.service.testers.Edges;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;

@RestController
class IngestApi {
    private final Ingest ingest;
    private final Edges edges;
    private final SetAsideList setAside;

    IngestApi(Ingest ingest, Edges edges, SetAsideList setAside) {
        this.ingest = ingest;
        this.edges = edges;
        this.setAside = setAside;
    }

    @PostMapping(Uplink.BATCHES)
    Uplink.Receipt takeBatch(@AuthenticationPrincipal EdgeIdentity edge, @RequestBody Uplink.Batch batch) {
        if (batch.messages().size() > Uplink.BATCH_MESSAGES) {
            throw RefusedException.invalid("messages", "A batch holds at most " + Uplink.BATCH_MESSAGES + " messages.");
        }
        ingest.commit(edges.require(edge.edgeId()).site(), batch.messages());
        return new Uplink.Receipt(batch.messages().size());
    }

    @GetMapping("/api/v1/set-aside")
    @Listed(SetAsideList.class)
    Listing<SetAsideList.Entry> listSetAside(ListQuery query) {
        return setAside.listing(query);
    }
}
