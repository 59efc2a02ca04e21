package org.cellbench.service.batteries;

import java.time.Clock;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.cellbench.diagnostics.cranking.Rating;
import org.cellbench.service.sites.Sites;
import org.cellbench.service.support.InputCheck;
import org.cellbench.service.support.Listing;
import org.cellbench.service.support.RefusedException;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.data.domain.Limit;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** Registers, corrects and finds batteries. */
@Service
@Transactional
public class Batteries {
    private static final int EXAMPLES = 8;

    private final BatteryRepository repository;
    private final Sites sites;
    private final ApplicationEventPublisher events;
    private final Clock clock;

    Batteries(BatteryRepository repository, Sites sites, ApplicationEventPublisher events, Clock clock) {
        this.repository = repository;
        this.sites = sites;
        this.events = events;
        this.clock = clock;
    }

    public Battery register(BatteryInput input, boolean simulated) {
        InputCheck check = new InputCheck();
        String tag = input.checkedTag(check);
        Rating rating = input.checkedRating(check);
        String notes = input.checkedNotes(check);
        String model = input.checkedModel(check);
        check.refuseIfAny();
        Battery battery = new Battery(tag, sites.named(input.site()), rating, model, notes, simulated, clock.instant());
        try {
            repository.saveAndFlush(battery);
        } catch (DataIntegrityViolationException e) {
            throw RefusedException.conflict("There is already a battery with the tag " + tag + ".");
        }
        events.publishEvent(new BatteryDescribed(battery));
        return battery;
    }

    /** Replaces all but the tag. */
    public Battery correct(String tag, BatteryInput input) {
        Battery battery = require(tag);
        InputCheck check = new InputCheck();
        Rating rating = input.checkedRating(check);
        String notes = input.checkedNotes(check);
        String model = input.checkedModel(check);
        String newTag = input.tag();
        if (newTag != null && !Battery.keyOf(newTag).equals(battery.tagKey())) {
            check.problem("tag", "A battery's tag cannot be changed.");
        }
        check.refuseIfAny();
        battery.correct(sites.named(input.site()), rating, model, notes);
        events.publishEvent(new BatteryDescribed(battery));
        return battery;
    }

    public Optional<Battery> find(String tag) {
        return repository.findByTagKey(Battery.keyOf(tag));
    }

    public Battery require(String tag) {
        return find(tag).orElseThrow(() -> RefusedException.notFound("No battery has the tag " + tag + "."));
    }

    /** Any battery of that model. */
    public Battery requireOfModel(String model) {
        return repository
                .findFirstByModelKeyOrderById(Battery.modelKeyOf(model))
                .orElseThrow(() -> RefusedException.notFound("No battery is of the model " + model + "."));
    }

    public List<Battery> withIds(Collection<Long> ids) {
        return repository.findAllById(ids);
    }

    /** Simulated batteries whose notes say what they show, for offering on a virtual tester. */
    public List<Battery> simulatedExamples() {
        return repository.findBySimulatedTrueAndNotesNotNullOrderById(Limit.of(EXAMPLES));
    }

    Listing<Battery> list(@Nullable String cursor, int size) {
        String after = Listing.position(cursor, "", key -> key);
        return Listing.of(
                repository.findByTagKeyGreaterThanOrderByTagKey(after, Listing.rowsFor(size)), size, Battery::tagKey);
    }
}
