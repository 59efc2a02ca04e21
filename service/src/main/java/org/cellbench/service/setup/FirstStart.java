package org.cellbench.service.setup;

import java.util.Collections;
import java.util.Comparator;
import java.util.concurrent.Callable;
import org.cellbench.service.access.ApiTokens;
import org.cellbench.service.access.Users;
import org.cellbench.service.edges.Edges;
import org.cellbench.service.roles.AllSites;
import org.cellbench.service.sites.Site;
import org.cellbench.service.sites.Sites;
import org.cellbench.service.testers.Tester;
import org.cellbench.service.testers.Testers;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** Adds to an empty database what a first test needs. The caller makes the secrets, so none has a default. */
@Service
@Transactional
public class FirstStart {
    /** What to create. A token, an edge agent or a tester is left out if its secret is null. */
    public record Plan(
            String siteCode,
            String siteName,
            boolean simulated,
            String user,
            String password,
            @Nullable String apiToken,
            @Nullable String edgeToken,
            String tester,
            String testerName,
            @Nullable String testerPassword) {
        @Override
        public String toString() {
            return "first start of " + siteCode;
        }
    }

    private final Users users;
    private final ApiTokens tokens;
    private final Sites sites;
    private final Edges edges;
    private final Testers testers;

    FirstStart(Users users, ApiTokens tokens, Sites sites, Edges edges, Testers testers) {
        this.users = users;
        this.tokens = tokens;
        this.sites = sites;
        this.edges = edges;
        this.testers = testers;
    }

    /**
     * Installs unless the database already has a user, and returns whether it did. {@code planner} is called only on
     * the replica that installs, and before the commit, so it may store the secrets that it makes.
     */
    @AllSites
    public boolean installIfEmpty(Callable<Plan> planner) throws Exception {
        users.lock();
        boolean empty = users.count() == 0;
        if (empty) {
            install(planner.call());
        }
        return empty;
    }

    /** Adds the virtual tester to the first site, or gives it this password. A real or revoked one is left alone. */
    @AllSites
    public void keepVirtualTester(String id, String name, String password) {
        users.lock();
        Tester tester = testers.find(id).orElse(null);
        if (tester == null) {
            Site first = Collections.min(sites.all(), Comparator.comparing(Site::id));
            testers.add(id, first.code(), name, password, true);
        } else if (tester.simulated() && !tester.revoked() && !tester.hasPassword(password)) {
            testers.changePassword(id, password);
        }
    }

    private void install(Plan plan) {
        users.addAdministrator(plan.user(), plan.password());
        if (plan.apiToken() != null) {
            tokens.grantToUser(plan.user(), "First start", plan.apiToken());
        }
        sites.add(plan.siteCode(), plan.siteName(), null, plan.simulated());
        if (plan.edgeToken() != null) {
            edges.add(plan.siteCode(), "First edge agent", plan.edgeToken());
        }
        if (plan.testerPassword() != null) {
            testers.add(plan.tester(), plan.siteCode(), plan.testerName(), plan.testerPassword(), false);
        }
    }
}
