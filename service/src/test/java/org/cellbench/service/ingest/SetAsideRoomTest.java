package org.cellbench.service.ingest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbench.service.testing.TestService.API;
import static org.cellbench.service.testing.TestService.CONTEXT;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cellbench.protocol.FeedLogin;
import org.cellbench.service.roles.Caller;
import org.cellbench.service.sites.Site;
import org.cellbench.service.sites.Sites;
import org.cellbench.service.testing.Metrics;
import org.cellbench.service.testing.TestService;
import org.cellbench.service.testing.TestUser;
import org.cellbench.service.testing.Workshop;
import org.cellbench.simulator.Condition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.transaction.support.TransactionTemplate;

/** The limits are too large to fill in a test, so most of what a sender holds is only written in its tally. */
class SetAsideRoomTest {
    private final Workshop shop = new Workshop();
    private final String unknown = shop.site + "-new";
    private final SetAsideSweep sweep = CONTEXT.getBean(SetAsideSweep.class);

    @AfterEach
    void freeTheRoom() {
        TestService.sql("DELETE FROM set_aside_tally WHERE sender = 'filler'");
        sweep.measure();
    }

    private void pretend(Workshop at, String sender, SetAsideKind kind, long messages, long bytes) {
        TestService.sql(
                "INSERT INTO set_aside_tally SELECT id, ?, ?, ?, ? FROM site WHERE code = ?",
                sender,
                kind.name(),
                messages,
                bytes,
                at.site);
        sweep.measure();
    }

    private List<String> kept(String sender) {
        return CONTEXT.getBean(JdbcClient.class)
                .sql("SELECT rtrim(encode(payload, 'escape')) FROM set_aside WHERE tester_id = ? ORDER BY id")
                .param(sender)
                .query((row, number) -> row.getString(1))
                .list();
    }

    private String page() {
        return TestUser.of(API, "administrator", shop.site).session().page("/setup/set-aside");
    }

    private static double dropped(String reason) {
        return Metrics.at(API.url() + "/actuator/prometheus", API.token())
                .value("cellbench_set_aside_dropped_total{reason=\"" + reason);
    }

    private static List<String> junk(int count) {
        return IntStream.range(0, count).mapToObj(i -> "junk " + i).toList();
    }

    @Test
    void aTestersNewestJunkReplacesOnlyItsOwnOldest() {
        String quiet = shop.site + "-quiet";
        API.post("/testers", Map.of("id", quiet, "site", shop.site)).json();
        shop.sendAs(quiet, List.of("one slip")).json();
        pretend(shop, shop.tester, SetAsideKind.UNUSABLE, 9_997, 0);
        double before = dropped("no_room");

        shop.send(junk(5));
        shop.send("junk 4");

        assertThat(kept(shop.tester)).containsExactly("junk 2", "junk 3", "junk 4");
        assertThat(kept(quiet)).containsExactly("one slip");
        assertThat(dropped("no_room")).isEqualTo(before + 2);
        assertThat(page())
                .contains("not in this list: 2<", shop.tester + " at " + shop.site + ": unusable messages, 2 for");
        assertThat(TestUser.of(API, "administrator", "main").session().page("/setup/set-aside"))
                .doesNotContain(shop.tester);
    }

    @Test
    void bytesCountAsWellAsMessages() {
        pretend(shop, shop.tester, SetAsideKind.UNUSABLE, 1, (32 << 20) - 25_000);

        shop.send(junk(3).stream().map(each -> each + " ".repeat(10_000)).toList());

        assertThat(kept(shop.tester)).containsExactly("junk 1", "junk 2");
    }

    @Test
    void anUnknownTestersMessagesAreNeverReplacedAndStillBecomeARun() {
        List<String> test = shop.loadTest(Condition.HEALTHY, 1);
        API.register(shop.tag, shop.site);
        pretend(shop, unknown, SetAsideKind.WAITING, 200_000 - test.size(), 0);

        shop.sendAs(unknown, test).json();
        shop.sendAs(unknown, junk(2)).json();
        shop.sendAs(unknown, test).json();

        assertThat(kept(unknown)).hasSameSizeAs(test);
        assertThat(page()).contains("may have been measurements, 2 for lack of room");
        API.post("/testers", Map.of("id", unknown, "site", shop.site)).json();
        API.awaitVerdict(shop.tag, "GOOD");
    }

    @Test
    void aFullSiteLeavesEachTesterAReserveAndTakesNothingFromAnotherSiteOrKind() {
        Workshop other = new Workshop();
        pretend(shop, "filler", SetAsideKind.UNUSABLE, 200_000, 0);

        shop.send(junk(102));
        other.send(junk(102));
        shop.sendAs(unknown, junk(102)).json();

        assertThat(kept(shop.tester)).hasSize(100).endsWith("junk 101");
        assertThat(kept(other.tester)).hasSize(102);
        assertThat(kept(unknown)).hasSize(102);
    }

    @Test
    void madeUpNamesGetNoRoomInAFullSiteAndAnotherSiteKeepsAReserveInAFullService() {
        Workshop other = new Workshop();
        pretend(shop, "filler", SetAsideKind.WAITING, 1, 4L << 30);

        shop.sendAs(unknown, junk(2)).json();
        shop.sendAs(unknown + "2", junk(1)).json();
        other.sendAs(other.site + "-new", junk(102)).json();

        assertThat(shop.reasonsSetAside()).isEmpty();
        assertThat(page()).contains("Unknown testers at " + shop.site, "3 for lack of room");
        assertThat(kept(other.site + "-new")).hasSize(100).startsWith("junk 0");
    }

    @Test
    void aSensorsMessagesThatAreTriedAgainKeepTheirRoomInAFullSite() {
        String sensor = FeedLogin.nameOf(900_000_000 + shop.edgeId);
        shop.sendAs(sensor, junk(102)).json();
        pretend(shop, "filler", SetAsideKind.WAITING, 1_000_000, 0);
        SetAsideMessages messages = CONTEXT.getBean(SetAsideMessages.class);

        try (var unused = Caller.ALL_SITES.enter()) {
            Site site = CONTEXT.getBean(Sites.class).named(shop.site);
            CONTEXT.getBean(TransactionTemplate.class).executeWithoutResult(status -> {
                var tried = messages.ofFeed(site.id(), 900_000_000 + shop.edgeId, messages.lastId());
                messages.remove(tried);
                tried.forEach(each -> messages.keep(site, each.message(), "still unreadable"));
            });
        }
        shop.sendAs(sensor, List.of("one more")).json();

        assertThat(shop.reasonsSetAside()).hasSize(102).containsOnly("still unreadable");
    }

    @Test
    void eachKindHasItsAgeAndWhatAnEarlierReleaseKeptStays() {
        shop.send("89", "91");
        shop.sendAs(unknown, List.of("364", "366")).json();
        TestService.sql("""
                INSERT INTO set_aside (site_id, tester_id, payload, digest, reason, kept_at, received_at)
                SELECT site_id, id, '999', 'old', 'of an earlier release', now(), now() FROM tester WHERE id = ?""", shop.tester);
        TestService.sql(
                "UPDATE set_aside SET kept_at = now() - make_interval(days => encode(payload, 'escape')::int) WHERE tester_id IN (?, ?)",
                shop.tester,
                unknown);

        sweep.removeExpired();

        assertThat(kept(shop.tester)).containsExactly("89", "999");
        assertThat(kept(unknown)).containsExactly("364");
        assertThat(dropped("expired")).isEqualTo(2);
        assertThat(page()).contains("not in this list: 2<", "0 for lack of room and 1 for their age");
    }
}
