package org.cellbench.service.models;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import org.cellbench.diagnostics.runtime.Estimate;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.forms.Flash;
import org.cellbench.service.input.FieldUnit;
import org.cellbench.service.input.FormValues;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.cellbench.service.web.Chart;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

@Controller
@RequiresRole(Role.VIEWER)
record ModelPages(RuntimeCalculator calculator, ReferenceCurves references) {
    @GetMapping("/runtime")
    String calculator(RuntimeQuestion question, Model model) {
        Battery subject = calculator.subject(question);
        model.addAttribute("question", question)
                .addAttribute("subject", subject)
                .addAttribute("ratedCutoff", FormValues.shown(subject.rating().cutoffVolts(), FieldUnit.VOLTS));
        try {
            calculator.basis(question, subject).ifPresent(basis -> {
                model.addAttribute("basis", basis).addAttribute("chart", chart(basis));
                if (question.amps() != null) {
                    Estimate estimate = RuntimeCalculator.estimate(question, basis.model());
                    model.addAttribute("estimate", estimate)
                            .addAttribute("amps", FormValues.number("amps", question.amps(), FieldUnit.AMPS))
                            .addAttribute("warnings", RuntimeWarnings.of(basis.model(), List.of(estimate)));
                }
            });
        } catch (RefusedException e) {
            model.addAttribute("refusal", e);
        }
        return "models/runtime";
    }

    private static Chart chart(ReferenceCurves.Basis basis) {
        return new Chart(
                Messages.of("runtime.axis.ahOut"),
                "Ah",
                "V",
                2,
                basis.model().curves().stream()
                        .map(curve -> new Chart.Series(
                                Formats.amount(
                                        BigDecimal.valueOf(curve.amps())
                                                .round(new MathContext(3))
                                                .doubleValue(),
                                        "A"),
                                Chart.Style.LINE,
                                curve.ahOut(),
                                curve.volts()))
                        .toList());
    }

    @PostMapping("/runs/{id}/reference-curve")
    @RequiresRole(Role.MANAGER)
    String mark(@PathVariable long id, @RequestParam boolean marked, RedirectAttributes flash) {
        return Flash.save(
                flash,
                "redirect:/runs/{id}",
                marked ? "reference.mark.done" : "reference.unmark.done",
                () -> references.mark(id, marked));
    }
}
