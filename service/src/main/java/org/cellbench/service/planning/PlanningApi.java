package org.cellbench.service.planning;

import java.util.Map;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.lists.Listed;
import org.cellbench.service.lists.Listing;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v1/fleet")
@RequiresRole(Role.VIEWER)
record PlanningApi(ColdList cold, ReplacementList replacements, ReplacementBudget budget, AgeingList ageing) {
    /** {@code gain} is the current at that temperature, as a multiple of the CCA. */
    record ColdSummary(
            double tempC, double needShare, double gain, boolean extrapolated, Map<ColdList.Outlook, Long> counts) {}

    @GetMapping("/cold")
    @Listed(ColdList.class)
    Listing<ColdList.Line> listShortInTheCold(ListQuery query) {
        return cold.listing(query);
    }

    @GetMapping("/cold/counts")
    @Listed(ColdList.class)
    ColdSummary countShortInTheCold(ListQuery query) {
        ColdQuestion question = cold.question(query);
        return new ColdSummary(
                question.tempC(), question.needShare(), question.gain(), question.extrapolated(), cold.counts(query));
    }

    @GetMapping("/replacements")
    @Listed(ReplacementList.class)
    Listing<ReplacementList.Line> listReplacements(ListQuery query) {
        return replacements.listing(query);
    }

    @GetMapping("/replacements/counts")
    @Listed(ReplacementList.class)
    ReplacementList.Summary countReplacements(ListQuery query) {
        return replacements.summary(query);
    }

    @GetMapping("/replacements/budget")
    @Listed(ReplacementBudget.class)
    Listing<ReplacementBudget.Quarter> listBudget(ListQuery query) {
        return budget.listing(query);
    }

    @GetMapping("/ageing")
    @Listed(AgeingList.class)
    Listing<AgeingList.Group> listAgeing(ListQuery query) {
        return ageing.listing(query);
    }
}
