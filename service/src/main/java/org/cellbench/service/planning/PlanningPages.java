package org.cellbench.service.planning;

import java.util.List;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.lists.InMemoryRows;
import org.cellbench.service.lists.ListPage;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.messages.Preferences;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;

@Controller
@RequiresRole(Role.VIEWER)
record PlanningPages(ColdList cold, ReplacementList replacements, ReplacementBudget budget, AgeingList ageing) {
    @GetMapping("/cold")
    String cold(ListQuery query, Model model) {
        Preferences preferences = Preferences.current();
        String field = preferences.fahrenheit() ? "tempF" : "tempC";
        model.addAttribute("field", field).addAttribute("query", query);
        try {
            ColdQuestion question = cold.question(query);
            model.addAttribute("question", question)
                    .addAttribute("degrees", Formats.plain(Math.rint(preferences.degrees(question.tempC()) * 10) / 10))
                    .addAttribute("need", Formats.plain(Math.rint(question.needShare() * 1000) / 10))
                    .addAttribute("counts", cold.counts(query.with("q", null)))
                    .addAttribute("list", cold.page(query));
        } catch (RefusedException e) {
            model.addAttribute("refusal", e)
                    .addAttribute("degrees", query.text(field))
                    .addAttribute("need", query.text("needPercent"));
        }
        return "planning/cold";
    }

    @GetMapping("/replacements")
    String replacements(ListQuery query, Model model) {
        ReplacementList.Summary summary = replacements.summary(query.with("q", null));
        model.addAttribute("summary", summary)
                .addAttribute("quarters", budget.quarters(query.with("q", null), summary))
                .addAttribute("months", ReplacementList.months(query))
                .addAttribute("list", replacements.page(query));
        return "planning/replacements";
    }

    @GetMapping("/models")
    String ageing(ListQuery query, Model model) {
        List<AgeingList.Group> groups = ageing.groups(query);
        model.addAttribute(
                        "list",
                        ListPage.of(ageing, new InMemoryRows<>(groups, ageing.columns(), query.with("q", null)), query))
                .addAttribute("byMake", query.choice("by", AgeingList.By.values()) == AgeingList.By.MAKE)
                .addAttribute("chart", AgeingList.chart(groups));
        return "planning/ageing";
    }
}
