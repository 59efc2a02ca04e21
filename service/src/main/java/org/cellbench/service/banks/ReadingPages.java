package org.cellbench.service.banks;

import static java.util.Objects.requireNonNullElse;

import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.cellbench.diagnostics.banks.Measure;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.roles.Needs;
import org.cellbench.service.roles.Role;
import org.cellbench.service.support.FieldUnit;
import org.cellbench.service.support.Flash;
import org.cellbench.service.support.InputCheck;
import org.cellbench.service.support.RefusedException;
import org.cellbench.service.support.Typed;
import org.cellbench.service.support.Uploaded;
import org.cellbench.service.words.Words;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

/** Typing a round of readings, correcting one, or importing a file of them. */
@Controller
@RequestMapping("/banks/{id}/readings")
@Needs(Role.TECHNICIAN)
class ReadingPages {
    private static final MathContext TYPED_DIGITS = new MathContext(7);

    private final Banks banks;
    private final Readings readings;

    ReadingPages(Banks banks, Readings readings) {
        this.banks = banks;
        this.readings = readings;
    }

    /** With a date, the form opens on that day's readings. */
    @GetMapping
    String form(@PathVariable long id, @RequestParam(required = false) @Nullable String date, Model model) {
        Bank bank = banks.require(id);
        LocalDate day = Typed.date("date", date);
        List<Readings.Stored> round = readings.of(bank.cells()).stream()
                .filter(each -> each.day().equals(day))
                .toList();
        Readings.State state = round.stream().noneMatch(each -> each.measure() == Measure.FLOAT_VOLTS)
                        && round.stream().anyMatch(each -> each.measure() == Measure.REST_VOLTS)
                ? Readings.State.REST
                : Readings.State.FLOAT;
        Map<String, String> typed = new HashMap<>(
                Map.of("date", requireNonNullElse(day, readings.today(bank)).toString(), "state", state.name()));
        List<Long> ids = bank.cells().stream().map(Battery::id).toList();
        for (Readings.Stored each : round) {
            int position = ids.indexOf(each.batteryId()) + 1;
            if (each.measure() == state.measure()) {
                typed.put("v" + position, Typed.shown(each.value(), FieldUnit.CELL_VOLTS));
            } else if (each.measure() == Measure.METER_OHMS) {
                typed.put(
                        "r" + position,
                        Typed.shown(
                                BigDecimal.valueOf(each.value() * 1000)
                                        .round(TYPED_DIGITS)
                                        .doubleValue(),
                                FieldUnit.MILLIOHMS));
            }
        }
        if (!round.isEmpty()) {
            typed.putAll(Map.of("editedDate", String.valueOf(day), "editedState", state.name()));
        }
        return show(bank, typed, model);
    }

    @PostMapping
    String save(@PathVariable long id, @RequestParam Map<String, String> typed, Model model, RedirectAttributes flash) {
        Bank bank = banks.require(id);
        try {
            LocalDate day = requireNonNullElse(Typed.date("date", typed.get("date")), readings.today(bank));
            InputCheck check = new InputCheck();
            List<Readings.Entry> entries = IntStream.rangeClosed(1, bank.cells().size())
                    .mapToObj(position -> new Readings.Entry(
                            Words.of("banks.cellPhrase", position),
                            position,
                            day,
                            check.typed("cell" + position, typed.get("v" + position), FieldUnit.CELL_VOLTS),
                            Optional.ofNullable(check.typed(
                                            "cell" + position, typed.get("r" + position), FieldUnit.MILLIOHMS))
                                    .map(milliohms -> milliohms / 1000)
                                    .orElse(null)))
                    .filter(entry -> entry.volts() != null || entry.ohms() != null)
                    .toList();
            check.refuseIfAny();
            Readings.State state = Readings.State.named(typed.get("state"));
            LocalDate edited = Typed.date("date", typed.get("editedDate"));
            return saved(
                    edited == null
                            ? readings.save(bank, state, entries)
                            : readings.replaceRound(
                                    bank, edited, Readings.State.named(typed.get("editedState")), state, entries),
                    flash);
        } catch (RefusedException e) {
            model.addAttribute("refusal", e);
            return show(bank, typed, model);
        }
    }

    @PostMapping("/import")
    String importFile(
            @PathVariable long id,
            @RequestParam Map<String, String> typed,
            HttpServletRequest request,
            Model model,
            RedirectAttributes flash)
            throws IOException {
        Bank bank = banks.require(id);
        try (Uploaded file = Uploaded.from(request, null)) {
            return saved(
                    readings.importFile(
                            bank,
                            file,
                            Readings.State.named(typed.get("state")),
                            Typed.date("date", typed.get("date")),
                            typed.get("dateOrder")),
                    flash);
        } catch (RefusedException e) {
            model.addAttribute("refusal", e).addAttribute("importing", true);
            return show(bank, typed, model);
        }
    }

    private static String saved(int count, RedirectAttributes flash) {
        flash.addFlashAttribute(Flash.NOTICE, Words.of("banks.saved", count));
        return "redirect:/banks/{id}";
    }

    private static String show(Bank bank, Map<String, String> typed, Model model) {
        model.addAttribute("bank", bank).addAttribute("typed", typed);
        return "banks/readings";
    }
}
