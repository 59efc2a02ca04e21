package org.cellbench.service.batteries;

import static java.util.Objects.requireNonNullElse;

import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cellbench.service.assets.Asset;
import org.cellbench.service.assets.Assets;
import org.cellbench.service.audit.AuditAction;
import org.cellbench.service.audit.AuditLog;
import org.cellbench.service.database.DatabaseErrors;
import org.cellbench.service.input.InputCheck;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.lists.Listing;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.sites.Site;
import org.cellbench.service.sites.Sites;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.data.domain.Limit;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** Registers, corrects, retires and finds batteries. */
@Service
@Transactional
public class Batteries {
    /** An edit of an outdated version is refused with this field. */
    static final String STALE = "version";

    private static final int EXAMPLES = 8;

    private record Placed(String site, BatteryDescription description) {}

    private final BatteryRepository repository;
    private final BatteryLocks locks;
    private final Fittings fittings;
    private final Sites sites;
    private final ApplicationEventPublisher events;
    private final AuditLog audit;
    private final Clock clock;
    private final Assets assets;

    Batteries(
            BatteryRepository repository,
            BatteryLocks locks,
            Fittings fittings,
            Sites sites,
            ApplicationEventPublisher events,
            AuditLog audit,
            Clock clock,
            Assets assets) {
        this.assets = assets;
        this.audit = audit;
        this.repository = repository;
        this.locks = locks;
        this.fittings = fittings;
        this.sites = sites;
        this.events = events;
        this.clock = clock;
    }

    public Battery register(BatteryInput input, boolean simulated) {
        InputCheck check = new InputCheck();
        String tag = BatteryTags.checked(input.tag(), check);
        BatteryDescription description = input.checkedDescription(check, latestToday(), null);
        check.refuseIfAny();
        Battery battery = add(tag, sites.named(input.site()), description, simulated);
        events.publishEvent(new BatteryDescribed(battery));
        return battery;
    }

    Battery add(String tag, Site site, BatteryDescription description, boolean simulated) {
        Battery battery = new Battery(tag, site, description, simulated, clock.instant());
        battery.fitTo(assets.findOrAdd(description.asset()));
        claimTag(battery);
        audit.record(AuditAction.ADDED, battery.auditTarget(), AuditLog.describe(description));
        LocalDate installedOn = description.installedOn();
        Asset asset = battery.servedAsset();

        if (asset != null) {
            fittings.open(
                    battery,
                    asset,
                    installedOn == null
                            ? clock.instant()
                            : installedOn.atStartOfDay(site.zone()).toInstant());
        }
        return battery;
    }

    private void claimTag(Battery battery) {
        try {
            repository.saveAndFlush(battery);
        } catch (DataIntegrityViolationException e) {
            throw RefusedException.conflict("battery.error.duplicate", battery.tag());
        } catch (DataAccessException e) {
            throw DatabaseErrors.isLockTimeout(e) ? RefusedException.conflict("error.locked") : e;
        }
    }

    /** Replaces the whole record except a valid tag. {@code version} is the one that the edit began from. */
    Battery correct(String tag, BatteryInput input, @Nullable String version) {
        Battery battery = locks.forEdit(require(tag));
        if (version != null && !version.isEmpty() && !version.equals(battery.version())) {
            throw RefusedException.ofField(HttpStatus.CONFLICT, STALE, Messages.of("battery.error.conflict"));
        }
        InputCheck check = new InputCheck();
        BatteryDescription description = input.checkedDescription(check, latestToday(), battery);
        String newTag = checkedNewTag(battery, input.tag(), check);
        check.refuseIfAny();
        if (newTag != null) {
            String oldTag = battery.tag();
            battery.rename(newTag);
            claimTag(battery);
            audit.recordChange(battery.auditTarget(), Map.of("tag", oldTag), Map.of("tag", newTag));
        }
        correct(battery, sites.named(input.site()), description);
        events.publishEvent(new BatteryDescribed(battery));
        return battery;
    }

    /** Returns null if the tag stays. Labels and testers rely on a tag, so only an invalid one may change. */
    private static @Nullable String checkedNewTag(Battery battery, @Nullable String typed, InputCheck check) {
        if (typed == null || BatteryTags.keysOf(typed).contains(battery.tagKey())) {
            return null;
        } else if (battery.tagFlaw() == null) {
            check.problem("tag", "tag.error.unchangeable");
        }
        return BatteryTags.checked(typed, check);
    }

    void correct(Battery battery, Site site, BatteryDescription description) {
        audit.recordChange(
                battery.auditTarget(),
                new Placed(battery.site().code(), battery.description()),
                new Placed(site.code(), description));
        String served = Asset.nameOf(battery.servedAsset());
        battery.correct(site, description);
        if (!Objects.equals(battery.assetName(), description.asset())) {
            battery.fitTo(assets.findOrAdd(description.asset()));
        }
        if (!Objects.equals(served, Asset.nameOf(battery.servedAsset()))) {
            fittings.change(battery, battery.servedAsset(), clock.instant());
        }
    }

    public void correctCapacity(
            Battery battery, @Nullable Double ratedAh, @Nullable Double ratedHours, @Nullable Double endVoltsPerCell) {
        correct(battery.tag(), BatteryInput.withCapacity(battery, ratedAh, ratedHours, endVoltsPerCell), null);
    }

    public void moveToSite(Battery battery, Site site) {
        Battery locked = locks.forEdit(require(battery.tag()));
        correct(locked, site, locked.description());
    }

    /** Records that the battery serves this asset from the given time. One in stock goes into service. */
    public void fit(String tag, Asset asset, Instant at) {
        Battery battery = require(tag);
        if (battery.retirement() == null && !asset.name().equals(battery.assetName())) {
            fit(locks.forEdit(battery), asset, BatteryStatus.IN_SERVICE, at);
        }
    }

    private void fit(Battery battery, @Nullable Asset asset, BatteryStatus afterStock, Instant at) {
        BatteryDescription before = battery.description();
        battery.fitTo(asset);
        if (battery.status() == BatteryStatus.STOCK) {
            battery.takeFromStock(afterStock, battery.site().dayAt(at));
        }
        audit.recordChange(battery.auditTarget(), before, battery.description());
        fittings.change(battery, asset, at);
    }

    /**
     * Retires a battery, and puts another in its place. An unknown tag is registered like the old battery. The day
     * defaults to today.
     */
    public Battery replace(String oldTag, @Nullable String newTag, @Nullable String on) {
        Battery old = locks.forEdit(require(oldTag));
        if (old.retirement() != null || old.status() == BatteryStatus.STOCK) {
            throw RefusedException.conflict("battery.error.notServing", old.tag());
        }
        LocalDate today = old.site().dayAt(clock.instant());
        LocalDate day = requireNonNullElse(
                InputCheck.require(check -> check.optionalPastDay("on", "battery.input.replacedOn", on, today)), today);
        String tag = ScannedTags.tagIn(requireNonNullElse(newTag, ""));
        Optional<Battery> known = find(tag);
        Battery fresh = known.map(locks::forEdit)
                .orElseGet(() -> register(BatteryInput.successorOf(old, tag, day), old.simulated()));
        if (known.isPresent()) {
            if (fresh.id() == old.id() || fresh.retirement() != null || fresh.servedAsset() != null) {
                throw RefusedException.conflict("battery.error.notSpare", fresh.tag());
            }
            correct(fresh, old.site(), fresh.description());
            fit(
                    fresh,
                    old.asset(),
                    old.status(),
                    day.equals(today)
                            ? clock.instant()
                            : day.atStartOfDay(old.site().zone()).toInstant());
        }
        retire(old.tag(), day.toString(), Messages.of("battery.replace.reason", fresh.tag()));
        return fresh;
    }

    /** The date defaults to today. */
    public Battery retire(String tag, @Nullable String on, @Nullable String because) {
        Battery battery = locks.forEdit(require(tag));
        InputCheck check = new InputCheck();
        Retirement retirement = Retirement.checked(on, because, battery.site().dayAt(clock.instant()), check);
        if (retirement.on().isBefore(requireNonNullElse(battery.installedOn(), LocalDate.EPOCH))) {
            check.problem("retiredOn", "battery.error.retiredEarly");
        }
        check.refuseIfAny();
        retire(battery, retirement);
        return battery;
    }

    void retire(Battery battery, Retirement retirement) {
        audit.record(AuditAction.RETIRED, battery.auditTarget(), AuditLog.describe(retirement));
        battery.retire(retirement);
        Instant endOfDay = retirement
                .on()
                .atTime(LocalTime.of(23, 59))
                .atZone(battery.site().zone())
                .toInstant();
        fittings.change(battery, null, Collections.min(List.of(endOfDay, clock.instant())));
    }

    public Battery reinstate(String tag) {
        Battery battery = locks.forEdit(require(tag));
        if (battery.retirement() != null) {
            audit.record(AuditAction.RESTORED, battery.auditTarget());
        }
        battery.retire(null);
        fittings.change(battery, battery.servedAsset(), clock.instant());
        return battery;
    }

    /** Returns today's date in the latest time zone, so that no site's today counts as the future. */
    LocalDate latestToday() {
        return LocalDate.ofInstant(clock.instant(), ZoneOffset.ofHours(14));
    }

    public Optional<Battery> find(String tag) {
        return BatteryTags.keysOf(tag).stream()
                .map(repository::findByTagKey)
                .filter(Optional::isPresent)
                .findFirst()
                .flatMap(found -> found)
                .filter(battery -> battery.site().isVisible());
    }

    /** Finds many batteries at once, by the tags as they were given. */
    @Transactional(readOnly = true)
    public Map<String, Battery> findAll(Collection<String> tags) {
        if (tags.isEmpty()) {
            return Map.of();
        }
        Map<String, Battery> byKey =
                repository
                        .findByTagKeyIn(tags.stream()
                                .flatMap(tag -> BatteryTags.keysOf(tag).stream())
                                .toList())
                        .stream()
                        .collect(Collectors.toMap(Battery::tagKey, each -> each));
        Map<String, Battery> found = new HashMap<>();
        tags.forEach(tag -> BatteryTags.keysOf(tag).stream()
                .flatMap(key -> Stream.ofNullable(byKey.get(key)))
                .findFirst()
                .filter(battery -> battery.site().isVisible())
                .ifPresent(battery -> found.put(tag, battery)));
        return found;
    }

    public Battery require(String tag) {
        return find(tag).orElseThrow(() -> RefusedException.notFound("battery.error.notFound", tag));
    }

    /** Returns any battery of that model. */
    public Battery requireOfModel(String model) {
        return repository
                .findFirstByModelKeyAndSiteInOrderById(Battery.modelKeyOf(model), sites.all())
                .orElseThrow(() -> RefusedException.notFound("battery.error.unknownModel", model));
    }

    /** Returns the batteries in the order of the ids. */
    public List<Battery> withIds(List<Long> ids) {
        Map<Long, Battery> byId = repository.findWithIds(ids.toArray(Long[]::new)).stream()
                .collect(Collectors.toMap(Battery::id, each -> each));
        return ids.stream().flatMap(id -> Stream.ofNullable(byId.get(id))).toList();
    }

    /** Returns simulated batteries that have notes. A virtual tester's page offers them as examples. */
    public List<Battery> simulatedExamples() {
        return repository.findBySimulatedTrueAndNotesNotNullAndSiteInOrderById(sites.all(), Limit.of(EXAMPLES));
    }

    Listing<Battery> list(@Nullable String cursor, int size) {
        String after = Listing.position(cursor, "", key -> key);
        return Listing.of(
                repository.findByTagKeyGreaterThanOrderByTagKey(after, Listing.rowsFor(size)), size, Battery::tagKey);
    }
}
