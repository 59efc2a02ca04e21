package org.cellbench.service.planning;

import java.util.Map;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.lists.Listed;
import org.cellbench.service.roles.Needs;
import org.cellbench.service.roles.Role;
import org.cellbench.service.support.Listing;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v1/fleet")
@Needs(Role.VIEWER)
class PlanningApi {
    /** {@code gain} is the current at that temperature, as a multiple of the CCA. */
    record ColdSummary(
            double tempC, double needShare, double gain, boolean extrapolated, Map<ColdList.Outlook, Long> counts) {}

    private final ColdList cold;
    private final Replacements replacements;
    private final Ageing ageing;

    PlanningApi(ColdList cold, Replacements replacements, Ageing ageing) {
        this.cold = cold;
        this.replacements = replacements;
        this.ageing = ageing;
    }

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
    @Listed(Replacements.class)
    Listing<Replacements.Line> listReplacements(ListQuery query) {
        return replacements.listing(query);
    }

    @GetMapping("/replacements/counts")
    @Listed(Replacements.class)
    Replacements.Summary countReplacements(ListQuery query) {
        return replacements.summary(query);
    }

    @GetMapping("/ageing")
    @Listed(Ageing.class)
    Listing<Ageing.Group> listAgeing(ListQuery query) {
        return ageing.listing(query);
    }
}
