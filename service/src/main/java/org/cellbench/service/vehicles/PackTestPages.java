package org.cellbench.service.vehicles;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.cellbench.protocol.Procedure;
import org.cellbench.service.batteries.Battery;
import org.cellbench.service.database.DatabaseErrors;
import org.cellbench.service.forms.KeptForm;
import org.cellbench.service.input.InputCheck;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.cellbench.service.runs.TypedRuns;
import org.cellbench.service.typed.TypedFormOptions;
import org.cellbench.service.typed.TypedInput;
import org.cellbench.service.typed.TypedResults;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.ui.Model;
import org.springframework.util.StringUtils;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;

/** The one screen on which all of a vehicle's batteries get their results. */
@Controller
@RequestMapping("/vehicles/{id}/test")
@RequiresRole(Role.TECHNICIAN)
record PackTestPages(Vehicles vehicles, TypedResults results, TypedRuns typedRuns, TransactionTemplate transaction) {
    /** The form has these for each battery, with its id after a dot. All other fields are shared. */
    private static final Set<String> OF_EACH = Set.of("restVolts", "cca", "loadVolts", "instrumentVerdict", "charged");

    @GetMapping
    String form(@PathVariable long id, Model model) {
        Vehicle vehicle = vehicles.require(id);
        model.addAttribute("vehicle", vehicle)
                .addAttribute("batteries", vehicles.batteriesOf(vehicle))
                .addAttribute("options", TypedFormOptions.of(typedRuns.latest()));
        return "vehicles/test";
    }

    /** All of the results are saved, or none. */
    @PostMapping
    String save(@PathVariable long id, @RequestParam Map<String, String> fields, Model model) {
        List<Battery> batteries = vehicles.batteriesOf(vehicles.require(id));
        try {
            transaction.executeWithoutResult(status -> enterAll(batteries, fields));
            return "redirect:/vehicles/{id}";
        } catch (RuntimeException e) {
            model.addAttribute("refusal", DatabaseErrors.refusalIn(e).orElseThrow(() -> e))
                    .addAttribute(KeptForm.ATTRIBUTE, KeptForm.refused());
            return form(id, model);
        }
    }

    private void enterAll(List<Battery> batteries, Map<String, String> fields) {
        InputCheck problems = new InputCheck();
        int entered = 0;
        for (Battery battery : batteries) {
            Function<String, @Nullable String> field =
                    name -> fields.get(OF_EACH.contains(name) ? name + "." + battery.id() : name);
            try {
                TypedInput input = InputCheck.require(check -> TypedInput.ofForm(field, check));
                if (isFilledIn(input, field.apply("charged") != null)) {
                    results.enter(battery.tag(), input, fields.get("formId"));
                    entered++;
                }
            } catch (RefusedException e) {
                e.byField()
                        .forEach((name, text) -> problems.problemText(
                                OF_EACH.contains(name) ? name + "." + battery.id() : name,
                                OF_EACH.contains(name) ? battery.tag() + ": " + text : text));
                if (e.byField().isEmpty()) {
                    throw e;
                }
            }
        }
        problems.refuseIfAny();
        if (entered == 0) {
            throw RefusedException.invalid("procedure", "vehicle.error.nothingTyped");
        }
    }

    private static boolean isFilledIn(TypedInput input, boolean ticked) {
        return TypedInput.named(input.procedure()) == Procedure.CHARGE
                ? ticked
                : input.restVolts() != null
                        || input.cca() != null
                        || input.loadVolts() != null
                        || StringUtils.hasText(input.instrumentVerdict());
    }
}
