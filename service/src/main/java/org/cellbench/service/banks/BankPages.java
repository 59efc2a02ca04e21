package org.cellbench.service.banks;

import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.cellbench.diagnostics.Chemistry;
import org.cellbench.diagnostics.banks.BankReview;
import org.cellbench.diagnostics.banks.CellReading;
import org.cellbench.diagnostics.banks.Comparison;
import org.cellbench.service.batteries.BatteryForm;
import org.cellbench.service.sites.Sites;
import org.cellbench.service.support.Flash;
import org.cellbench.service.support.RefusedException;
import org.cellbench.service.support.Typed;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

@Controller
@RequestMapping("/banks")
class BankPages {
    record Summary(Bank bank, BankReview review) {
        /** One of the readings shown that were taken in the commonest way and on the commonest day. */
        public @Nullable CellReading usual(boolean voltage) {
            List<CellReading> shown = review.cells().stream()
                    .flatMap(cell -> Stream.ofNullable(voltage ? cell.voltage() : cell.resistance()))
                    .map(Comparison::reading)
                    .toList();
            return shown.stream()
                    .max(Comparator.comparing(one ->
                            shown.stream().filter(other -> isLike(one, other)).count()))
                    .orElse(null);
        }

        public boolean isLike(CellReading one, CellReading other) {
            ZoneId zone = bank.first().site().zone();
            return one.measure() == other.measure()
                    && LocalDate.ofInstant(one.at(), zone).equals(LocalDate.ofInstant(other.at(), zone));
        }

        public long count(String standing) {
            return review.cells().stream()
                    .filter(cell -> cell.standing().name().equals(standing))
                    .count();
        }
    }

    private final Banks banks;
    private final Reviews reviews;
    private final Readings readings;
    private final Sites sites;

    BankPages(Banks banks, Reviews reviews, Readings readings, Sites sites) {
        this.banks = banks;
        this.reviews = reviews;
        this.readings = readings;
        this.sites = sites;
    }

    @GetMapping
    String all(Model model) {
        model.addAttribute(
                "summaries",
                banks.all().stream()
                        .map(bank -> new Summary(bank, reviews.of(bank)))
                        .toList());
        return "banks/list";
    }

    @GetMapping("/new")
    String addForm(Model model) {
        model.asMap()
                .putIfAbsent(
                        "form", new BatteryForm(null, null, Chemistry.FLOODED.code(), "1", "", "", null, null, ""));
        model.addAttribute("sites", sites.all());
        return "banks/new";
    }

    @PostMapping
    String add(@RequestParam String name, @RequestParam String count, BatteryForm each, Model model) {
        try {
            return "redirect:/banks/"
                    + banks.create(name, Typed.number(count), each.toInput(), false)
                            .id();
        } catch (RefusedException e) {
            model.addAttribute("refusal", e)
                    .addAttribute("form", each)
                    .addAttribute("name", name)
                    .addAttribute("count", count);
            return addForm(model);
        }
    }

    @GetMapping("/{id}")
    String bank(@PathVariable long id, Model model) {
        Bank bank = banks.require(id);
        List<Readings.Stored> stored = readings.of(bank.cells());
        model.addAttribute("summary", new Summary(bank, reviews.of(bank)))
                .addAttribute(
                        "rounds",
                        stored.stream()
                                .map(Readings.Stored::day)
                                .distinct()
                                .sorted(Comparator.reverseOrder())
                                .toList());
        return "banks/bank";
    }

    @PostMapping("/{id}/replace")
    String replace(
            @PathVariable long id, @RequestParam int position, @RequestParam String tag, RedirectAttributes flash) {
        return Flash.attempt(flash, "redirect:/banks/{id}", () -> {
            banks.replace(id, position, tag);
            return "Cell " + position + " was replaced. Its next readings are its baseline.";
        });
    }

    @PostMapping("/{id}/dissolve")
    String dissolve(@PathVariable long id, RedirectAttributes flash) {
        return Flash.attempt(flash, "redirect:/banks", () -> {
            banks.dissolve(id);
            return "The bank is gone. Its cells are still in the fleet.";
        });
    }
}
