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
import org.cellbench.service.forms.Flash;
import org.cellbench.service.input.FieldUnit;
import org.cellbench.service.input.FormValues;
import org.cellbench.service.input.InputCheck;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.messages.Preferences;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.cellbench.service.uploads.UploadedFile;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

/** The pages for typing, correcting and importing a round of readings. */
@Controller
@RequestMapping("/banks/{id}/readings")
@RequiresRole(Role.TECHNICIAN)
record ReadingPages(Banks banks, Rounds rounds, RoundImports imports) {
    private static final MathContext TYPED_DIGITS = new MathContext(7);

    /** With a date, the form opens on that day's round in the given state, or else on that day's first round. */
    @GetMapping
    String form(
            @PathVariable long id,
            @RequestParam(required = false) @Nullable String date,
            @RequestParam(required = false) @Nullable String state,
            Model model) {
        Bank bank = banks.require(id);
        LocalDate day = FormValues.date("date", date);
        CellReadings.State wanted = FormValues.choice("state", state, CellReadings.State.values());
        Map<String, String> typed = new HashMap<>(Map.of(
                "date",
                requireNonNullElse(day, rounds.today(bank)).toString(),
                "state",
                requireNonNullElse(wanted, CellReadings.State.FLOAT).name()));
        RoundHistory history = rounds.of(bank);
        history.rounds().stream()
                .filter(round -> round.day().equals(day) && (wanted == null || round.state() == wanted))
                .findFirst()
                .ifPresent(round -> typed.putAll(fields(round, history.shown(round))));
        return show(bank, typed, model);
    }

    private static Map<String, String> fields(Round round, List<RoundHistory.Placed> readings) {
        String state = round.state().name();
        Map<String, String> fields = new HashMap<>(Map.of(
                "state", state, "editedState", state, "editedDate", round.day().toString()));
        for (RoundHistory.Placed each : readings) {
            double value = each.reading().value();
            if (each.reading().measure().isVoltage()) {
                fields.put("v" + each.position(), FormValues.shown(value, FieldUnit.CELL_VOLTS));
            } else {
                fields.put("r" + each.position(), shown(value * 1000, FieldUnit.MILLIOHMS));
            }
        }
        Optional.ofNullable(Rounds.commonTempC(readings))
                .ifPresent(tempC ->
                        fields.put("temperature", shown(Preferences.current().degrees(tempC), degrees())));
        return fields;
    }

    private static String shown(double converted, FieldUnit unit) {
        return FormValues.shown(
                BigDecimal.valueOf(converted).round(TYPED_DIGITS).doubleValue(), unit);
    }

    private static FieldUnit degrees() {
        return Preferences.current().fahrenheit() ? FieldUnit.FAHRENHEIT : FieldUnit.CELSIUS;
    }

    private static @Nullable Double tempC(Map<String, String> typed) {
        Double degrees = FormValues.number("temperature", typed.get("temperature"), degrees());
        return degrees == null ? null : Preferences.current().celsius(degrees);
    }

    @PostMapping
    String save(@PathVariable long id, @RequestParam Map<String, String> typed, Model model, RedirectAttributes flash) {
        Bank bank = banks.require(id);
        try {
            Round round = new Round(
                    requireNonNullElse(FormValues.date("date", typed.get("date")), rounds.today(bank)),
                    CellReadings.State.named(typed.get("state")));
            List<RoundEntry> entries = entries(bank, round.day(), typed);
            boolean overwrite = Boolean.parseBoolean(typed.get(Rounds.OVERWRITE));
            LocalDate edited = FormValues.date("date", typed.get("editedDate"));
            return saved(
                    edited == null
                            ? rounds.save(
                                    id,
                                    round.state(),
                                    entries,
                                    overwrite ? Rounds.OnConflict.REPLACE : Rounds.OnConflict.ASK)
                            : rounds.correct(
                                    id,
                                    new Round(edited, CellReadings.State.named(typed.get("editedState"))),
                                    round,
                                    entries,
                                    overwrite),
                    flash);
        } catch (RefusedException e) {
            model.addAttribute("refusal", e);
            return show(bank, typed, model);
        }
    }

    private static List<RoundEntry> entries(Bank bank, LocalDate day, Map<String, String> typed) {
        Double tempC = tempC(typed);
        InputCheck check = new InputCheck();
        List<RoundEntry> entries = IntStream.rangeClosed(1, bank.cells().size())
                .mapToObj(position -> new RoundEntry(
                        Messages.of("round.input.cell", position),
                        position,
                        day,
                        check.typed("cell" + position, typed.get("v" + position), FieldUnit.CELL_VOLTS),
                        Optional.ofNullable(
                                        check.typed("cell" + position, typed.get("r" + position), FieldUnit.MILLIOHMS))
                                .map(milliohms -> milliohms / 1000)
                                .orElse(null),
                        tempC))
                .filter(entry -> entry.volts() != null || entry.ohms() != null)
                .toList();
        check.refuseIfAny();
        return entries;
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
        try (UploadedFile file = UploadedFile.from(request, null)) {
            RoundImports.Imported imported = imports.save(
                    bank,
                    file,
                    new RoundImports.Options(
                            CellReadings.State.named(typed.get("state")),
                            FormValues.date("date", typed.get("date")),
                            tempC(typed),
                            typed.get("dateOrder")));
            if (!imported.warnings().isEmpty()) {
                flash.addFlashAttribute("leftOut", String.join(" ", imported.warnings()));
            }
            return saved(imported.saved(), flash);
        } catch (RefusedException e) {
            model.addAttribute("refusal", e).addAttribute("importing", true);
            return show(bank, typed, model);
        }
    }

    private static String saved(Rounds.Saved saved, RedirectAttributes flash) {
        flash.addFlashAttribute(Flash.NOTICE, saved.inWords());
        return "redirect:/banks/{id}";
    }

    private static String show(Bank bank, Map<String, String> typed, Model model) {
        model.addAttribute("bank", bank).addAttribute("typed", typed);
        return "banks/readings";
    }
}
