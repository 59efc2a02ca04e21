package org.cellbench.service.setup;

import org.cellbench.service.access.Tokens;
import org.cellbench.service.access.Users;
import org.cellbench.service.sites.Sites;
import org.cellbench.service.testers.Edges;
import org.cellbench.service.testers.Testers;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** Gives an empty database what a first test needs. The caller makes the secrets, so no default exists. */
@Service
@Transactional
public class FirstStart {
    /** What to create. */
    public record Plan(
            String siteCode,
            String siteName,
            boolean simulated,
            String user,
            String password,
            String apiToken,
            String edgeToken,
            String tester,
            String testerName,
            String testerPassword) {
        @Override
        public String toString() {
            return "first start of " + siteCode;
        }
    }

    private final JdbcClient jdbc;
    private final Users users;
    private final Tokens tokens;
    private final Sites sites;
    private final Edges edges;
    private final Testers testers;

    FirstStart(JdbcClient jdbc, Users users, Tokens tokens, Sites sites, Edges edges, Testers testers) {
        this.jdbc = jdbc;
        this.users = users;
        this.tokens = tokens;
        this.sites = sites;
        this.edges = edges;
        this.testers = testers;
    }

    /** Does nothing to a database that already has a user. */
    public void installIfEmpty(Plan plan) {
        // Two replicas may start on the same empty database.
        jdbc.sql("LOCK TABLE app_user IN SHARE ROW EXCLUSIVE MODE").update();
        if (users.count() == 0) {
            users.addAdministrator(plan.user(), plan.password());
            tokens.grantToUser(plan.user(), "First start", plan.apiToken());
            sites.add(plan.siteCode(), plan.siteName(), null, plan.simulated());
            edges.add(plan.siteCode(), "First edge agent", plan.edgeToken());
            testers.add(plan.tester(), plan.siteCode(), plan.testerName(), plan.testerPassword(), false);
        }
    }
}
