package org.cellbench.service.models;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import org.cellbench.diagnostics.runtime.Estimate;
import org.cellbench.service.answers.RuntimeWarnings;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.runs.References;
import org.cellbench.service.support.Chart;
import org.cellbench.service.support.Flash;
import org.cellbench.service.support.RefusedException;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

@Controller
class ModelPages {
    private final Models models;
    private final Calculator calculator;
    private final References references;

    ModelPages(Models models, Calculator calculator, References references) {
        this.models = models;
        this.calculator = calculator;
        this.references = references;
    }

    @GetMapping("/models")
    String all(Model model) {
        model.addAttribute("models", models.all());
        return "models/list";
    }

    @GetMapping("/runtime")
    String calculator(RuntimeQuestion question, Model model) {
        Battery subject = calculator.subject(question);
        model.addAttribute("question", question).addAttribute("subject", subject);
        try {
            calculator.basis(question, subject).ifPresent(basis -> {
                model.addAttribute("basis", basis).addAttribute("chart", chart(basis));
                if (question.amps() != null) {
                    Estimate estimate = Calculator.estimate(question, basis.model());
                    model.addAttribute("estimate", estimate)
                            .addAttribute("warnings", RuntimeWarnings.of(basis.model(), List.of(estimate)));
                }
            });
        } catch (RefusedException e) {
            model.addAttribute("refusal", e);
        }
        return "models/runtime";
    }

    private static Chart chart(References.Basis basis) {
        return new Chart(
                "Taken out",
                "Ah",
                "V",
                2,
                basis.model().curves().stream()
                        .map(curve -> new Chart.Series(
                                BigDecimal.valueOf(curve.amps())
                                                .round(new MathContext(3))
                                                .toPlainString() + " A",
                                Chart.Style.LINE,
                                curve.ahOut(),
                                curve.volts()))
                        .toList());
    }

    @PostMapping("/runs/{id}/reference-curve")
    String mark(@PathVariable long id, @RequestParam boolean marked, RedirectAttributes flash) {
        return Flash.attempt(flash, "redirect:/runs/{id}", () -> {
            references.mark(id, marked);
            return marked
                    ? "This run is now a reference curve of its model."
                    : "This run is no longer a reference curve.";
        });
    }
}
