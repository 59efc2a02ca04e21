package org.cellbench.service.setup;

import org.cellbench.service.access.Users;
import org.cellbench.service.edges.Edges;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.runviews.RunList;
import org.cellbench.service.sites.Site;
import org.cellbench.service.sites.Sites;
import org.cellbench.service.testers.Testers;
import org.springframework.stereotype.Service;

/** Works out from the stored data which of the first setup steps are done. */
@Service
record SetupGuide(Sites sites, Edges edges, Testers testers, Users users, RunList runs) {
    /** Each field is true once its step is done. */
    record Progress(boolean site, boolean edge, boolean tester, boolean user, boolean firstRun) {}

    Progress progress() {
        return new Progress(
                sites.all().stream().anyMatch(Site::confirmed),
                edges.all().stream().anyMatch(edge -> edge.heardAt() != null),
                testers.all().stream().anyMatch(tester -> tester.heardAt() != null),
                users.count() > 1,
                !runs.listing(ListQuery.ALL.with("limit", 1)).items().isEmpty());
    }
}
