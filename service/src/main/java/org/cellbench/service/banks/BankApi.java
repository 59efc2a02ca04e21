package org.cellbench.service.banks;

import static java.util.Objects.requireNonNullElse;

import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.cellbench.diagnostics.banks.BankReview;
import org.cellbench.diagnostics.banks.CellState;
import org.cellbench.diagnostics.banks.Comparison;
import org.cellbench.diagnostics.banks.Finding;
import org.cellbench.service.batteries.BatteryInput;
import org.cellbench.service.roles.Needs;
import org.cellbench.service.roles.Role;
import org.cellbench.service.support.Listing;
import org.cellbench.service.support.RefusedException;
import org.cellbench.service.support.Typed;
import org.cellbench.service.support.Uploaded;
import org.cellbench.service.words.Words;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v1")
@Needs(Role.VIEWER)
class BankApi {
    /** Either the {@code tags} of registered batteries, or a {@code count} and a description of {@code each}. */
    record NewBank(
            @Nullable String name,
            @Nullable List<@Nullable String> tags,
            @Nullable Double count,
            @Nullable BatteryInput each) {}

    record NewReading(
            @Nullable Integer position,
            @Nullable Double volts,
            @Nullable Double ohms) {}

    record Round(
            @Nullable String date,
            @Nullable String state,
            @Nullable List<@Nullable NewReading> readings) {}

    record Replacement(@Nullable String tag) {}

    record CellJson(
            int position,
            String tag,
            CellState.Standing standing,
            List<Finding> findings,
            List<Comparison> comparisons) {}

    record BankJson(long id, String name, boolean simulated, List<CellJson> cells, List<BankReview.Task> next) {}

    private final Banks banks;
    private final Readings readings;
    private final Reviews reviews;

    BankApi(Banks banks, Readings readings, Reviews reviews) {
        this.banks = banks;
        this.readings = readings;
        this.reviews = reviews;
    }

    private BankJson json(Bank bank) {
        BankReview review = reviews.of(bank);
        return new BankJson(
                bank.id(),
                bank.name(),
                bank.simulated(),
                review.cells().stream()
                        .map(cell -> new CellJson(
                                cell.position(),
                                bank.at(cell.position()).tag(),
                                cell.standing(),
                                cell.findings(),
                                cell.comparisons()))
                        .toList(),
                review.next());
    }

    @GetMapping("/banks")
    Listing<BankJson> listBanks() {
        return Listing.whole(banks.all()).map(this::json);
    }

    @PostMapping("/banks")
    @Needs(Role.MANAGER)
    @ResponseStatus(HttpStatus.CREATED)
    BankJson createBank(@RequestBody NewBank input) {
        if (input.tags() != null) {
            return json(banks.createOf(input.name(), input.tags()));
        } else if (input.each() == null) {
            throw RefusedException.invalid("tags", Words.of("banks.giveCellsTagsOrCount"));
        }
        return json(banks.create(input.name(), input.count(), input.each(), false));
    }

    @GetMapping("/banks/{id}")
    BankJson bank(@PathVariable long id) {
        return json(banks.require(id));
    }

    @DeleteMapping("/banks/{id}")
    @Needs(Role.MANAGER)
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void dissolveBank(@PathVariable long id) {
        banks.dissolve(id);
    }

    @PutMapping("/banks/{id}/cells/{position}")
    @Needs(Role.TECHNICIAN)
    BankJson replaceCell(@PathVariable long id, @PathVariable int position, @RequestBody Replacement input) {
        banks.replace(id, position, input.tag());
        return bank(id);
    }

    @PostMapping("/banks/{id}/readings")
    @Needs(Role.TECHNICIAN)
    BankJson addReadings(@PathVariable long id, @RequestBody Round round) {
        Bank bank = banks.require(id);
        LocalDate day = requireNonNullElse(Typed.date("date", round.date()), readings.today(bank));
        List<Readings.Entry> entries = new ArrayList<>();
        for (NewReading each : requireNonNullElse(round.readings(), List.<NewReading>of())) {
            NewReading given = requireNonNullElse(each, new NewReading(null, null, null));
            entries.add(new Readings.Entry(
                    Words.of("banks.reading", (entries.size() + 1)),
                    requireNonNullElse(given.position(), 0),
                    day,
                    given.volts(),
                    given.ohms()));
        }
        readings.save(bank, Readings.State.named(round.state()), entries);
        return json(bank);
    }

    @PostMapping("/imports/readings")
    @Needs(Role.TECHNICIAN)
    BankJson importReadings(
            @RequestParam long bank,
            @RequestParam(required = false) @Nullable String state,
            @RequestParam(required = false) @Nullable String date,
            @RequestParam(required = false) @Nullable String dateOrder,
            HttpServletRequest request)
            throws IOException {
        try (Uploaded file = Uploaded.from(request, null)) {
            readings.importFile(
                    banks.require(bank), file, Readings.State.named(state), Typed.date("date", date), dateOrder);
        }
        return bank(bank);
    }
}
