package org.cellbench.service.batteries;

import static java.util.Objects.requireNonNull;

import jakarta.persistence.EntityManager;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellbench.diagnostics.cranking.Rating;
import org.cellbench.service.input.InputCheck;
import org.cellbench.service.sites.Site;
import org.cellbench.service.sites.Sites;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** Updates the register of batteries from a list, in one transaction. */
@Service
public class InventorySync {
    private static final int LOADED_AT_ONCE = 500;

    public enum Change {
        NEW,
        CHANGED,
        UNCHANGED
    }

    /** A row of the list, which may say only part of a record. */
    public interface Item {
        int line();

        /** Returns the tag as it was written. */
        String tag();

        /** Merges the row with the known record, and reports the row's own problems to {@code check}. */
        BatteryInput record(@Nullable BatteryForm known, InputCheck check);

        @Nullable
        String retiredOn();

        @Nullable
        String retiredBecause();

        boolean simulated();
    }

    /**
     * What a row would do. If it has {@code problems}, which are keyed by field, its other values may be placeholders.
     */
    public record Outcome(
            int line,
            String tag,
            Change change,
            String site,
            Rating rating,
            @Nullable String make,
            @Nullable String model,
            @Nullable String asset,
            @Nullable LocalDate installedOn,
            Map<String, String> problems) {}

    private record Checked(
            Outcome outcome,
            @Nullable Battery battery,
            boolean simulated,
            @Nullable Site site,
            BatteryDescription description,
            @Nullable Retirement retirement) {}

    private final BatteryRepository repository;
    private final Batteries batteries;
    private final Sites sites;
    private final EntityManager entities;
    private final JdbcClient jdbc;
    private final BatteryLocks locks;
    private final ApplicationEventPublisher events;

    InventorySync(
            BatteryRepository repository,
            Batteries batteries,
            Sites sites,
            EntityManager entities,
            JdbcClient jdbc,
            BatteryLocks locks,
            ApplicationEventPublisher events) {
        this.events = events;
        this.locks = locks;
        this.repository = repository;
        this.batteries = batteries;
        this.sites = sites;
        this.entities = entities;
        this.jdbc = jdbc;
    }

    @Transactional(readOnly = true)
    public List<Outcome> preview(List<? extends Item> items) {
        return compare(items, false);
    }

    /** Saves nothing if any outcome has a problem. */
    @Transactional
    public List<Outcome> save(List<? extends Item> items) {
        locks.beginImport();
        // A plan that was cached while the table was small would scan it for every row that is added.
        jdbc.sql("SET LOCAL enable_seqscan = off; DISCARD PLANS").update();
        List<Outcome> outcomes = compare(items, false);
        return outcomes.stream().allMatch(each -> each.problems().isEmpty())
                        && outcomes.stream().anyMatch(each -> each.change() != Change.UNCHANGED)
                ? compare(items, true)
                : outcomes;
    }

    private List<Outcome> compare(List<? extends Item> items, boolean saving) {
        List<Site> known = sites.all();
        List<Outcome> outcomes = new ArrayList<>();
        Map<String, Integer> firstLines = new HashMap<>();
        for (int from = 0; from < items.size(); from += LOADED_AT_ONCE) {
            List<? extends Item> batch = items.subList(from, Math.min(items.size(), from + LOADED_AT_ONCE));
            Map<String, Battery> byKey = load(batch, saving);
            List<Checked> changes = new ArrayList<>();
            for (Item item : batch) {
                InputCheck check = new InputCheck();
                Battery battery = BatteryTags.keysOf(item.tag()).stream()
                        .flatMap(key -> Stream.ofNullable(byKey.get(key)))
                        .findFirst()
                        .orElse(null);
                String key = battery != null ? battery.tagKey() : BatteryTags.newKeyOf(item.tag());
                Integer firstLine = firstLines.putIfAbsent(key, item.line());
                if (firstLine != null && !key.isEmpty()) {
                    check.problem("tag", "inventory.error.repeatedTag", firstLine);
                }
                if (battery != null && !battery.site().isVisible()) {
                    check.problem("tag", "tag.error.otherSite");
                    battery = null;
                }
                Checked checked = check(item, battery, known, check);
                outcomes.add(checked.outcome());
                if (saving && checked.outcome().change() != Change.UNCHANGED) {
                    check.refuseIfAny();
                    changes.add(checked);
                }
            }
            if (!changes.isEmpty()) {
                store(changes);
            }
            entities.clear();
        }
        return outcomes;
    }

    /** Loads batteries by tag key. It locks them before a save, so that no concurrent edit is lost. */
    private Map<String, Battery> load(List<? extends Item> batch, boolean saving) {
        List<String> keys = batch.stream()
                .flatMap(item -> BatteryTags.keysOf(item.tag()).stream())
                .toList();
        if (saving) {
            locks.forImport(keys);
        }
        return repository.findByTagKeyIn(keys).stream().collect(Collectors.toMap(Battery::tagKey, each -> each));
    }

    private Checked check(Item item, @Nullable Battery battery, List<Site> known, InputCheck check) {
        BatteryInput input = item.record(battery == null ? null : BatteryForm.of(battery), check);
        String tag = battery != null ? battery.tag() : BatteryTags.checked(item.tag(), check);
        BatteryDescription description = input.checkedDescription(check, batteries.latestToday(), battery);
        Site site = Sites.among(known, input.site(), check).orElse(null);
        Retirement before = battery == null ? null : battery.retirement();
        Retirement retirement = item.retiredOn() == null
                ? before
                : Retirement.checked(
                        item.retiredOn(),
                        item.retiredBecause() == null && before != null ? before.because() : item.retiredBecause(),
                        batteries.latestToday(),
                        check);
        Change change = Change.NEW;
        if (battery != null) {
            boolean same = site != null
                    && site.id() == battery.site().id()
                    && description.equals(battery.description())
                    && Objects.equals(retirement, before);
            change = same ? Change.UNCHANGED : Change.CHANGED;
        }
        return new Checked(
                new Outcome(
                        item.line(),
                        tag,
                        change,
                        site == null ? "" : site.name(),
                        description.rating().toRating(),
                        description.make(),
                        description.model(),
                        description.asset(),
                        description.installedOn(),
                        check.problems()),
                battery,
                item.simulated(),
                site,
                description,
                retirement);
    }

    /** New batteries are stored last, since each needs a flush, and a flush checks every loaded entity. */
    private void store(List<Checked> changes) {
        List<Long> newlyRated = new ArrayList<>();
        for (Checked each : changes) {
            Battery battery = each.battery();
            if (battery != null) {
                if (!battery.description().rating().equals(each.description().rating())) {
                    newlyRated.add(battery.id());
                }
                batteries.correct(battery, requireNonNull(each.site()), each.description());
                retire(battery, each.retirement());
            }
        }
        flushAndClear();
        for (Checked each : changes) {
            if (each.battery() == null) {
                Battery battery = batteries.add(
                        each.outcome().tag(), requireNonNull(each.site()), each.description(), each.simulated());
                newlyRated.add(battery.id());
                retire(battery, each.retirement());
                flushAndClear();
            }
        }
        // The listeners run after the commit. They lock runs, which here would block ingest for the whole import.
        events.publishEvent(new BatteriesImported(newlyRated));
    }

    private void retire(Battery battery, @Nullable Retirement retirement) {
        if (retirement != null && !retirement.equals(battery.retirement())) {
            batteries.retire(battery, retirement);
        }
    }

    private void flushAndClear() {
        entities.flush();
        entities.clear();
    }
}
