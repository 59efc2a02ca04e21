package org.cellbench.service.roles;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbench.service.testing.TestService.API;

import java.util.List;
import java.util.function.Supplier;
import org.cellbench.service.batteries.Batteries;
import org.cellbench.service.edges.Edges;
import org.cellbench.service.fleet.FleetList;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.runviews.RunList;
import org.cellbench.service.sites.Sites;
import org.cellbench.service.testers.Testers;
import org.cellbench.service.testing.TestService;
import org.cellbench.service.testing.Workshop;
import org.junit.jupiter.api.Test;

class NoCallerTest {
    private final Workshop shop = new Workshop();

    private static <T> T bean(Class<T> type) {
        return TestService.CONTEXT.getBean(type);
    }

    @Test
    void codeWithNoCallerSeesNothingUntilItAsksForAllSitesAndOnlyForThatLong() {
        API.register(shop.tag, shop.site);
        shop.send(shop.start(1, "1", "monitor", ""));
        Supplier<List<Boolean>> found = () -> List.of(
                !bean(Sites.class).all().isEmpty(),
                bean(Batteries.class).find(shop.tag).isPresent(),
                bean(Testers.class).find(shop.tester).isPresent(),
                !bean(Edges.class).all().isEmpty(),
                !bean(RunList.class).listing(ListQuery.ALL).items().isEmpty(),
                !bean(FleetList.class).listing(ListQuery.ALL).items().isEmpty());

        assertThat(found.get()).containsOnly(false);
        try (Caller.Scope unused = Caller.ALL_SITES.enter()) {
            assertThat(found.get()).containsOnly(true);
        }
        assertThat(found.get()).containsOnly(false);
    }
}
