package org.cellbench.service.ingest;

import java.util.List;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.messages.Formats;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;

@Controller
@RequiresRole(Role.ADMINISTRATOR)
record SetAsidePage(SetAsideList list, SetAsideTally tally) {
    private static final int LOSSES_SHOWN = 10;

    @GetMapping("/setup/set-aside")
    String all(ListQuery query, Model model) {
        List<SetAsideTally.Loss> losses = tally.losses();
        model.addAttribute("list", list.page(query))
                .addAttribute(
                        "limits",
                        Messages.of(
                                "setAside.limits",
                                SetAsideKind.UNUSABLE.kept.toDays(),
                                SetAsideKind.UNUSABLE.ofSender.messages(),
                                SetAsideKind.WAITING.kept.toDays(),
                                SetAsideKind.WAITING.ofSender.messages()))
                .addAttribute(
                        "dropped",
                        losses.stream()
                                .mapToLong(loss -> loss.noRoom() + loss.expired())
                                .sum())
                .addAttribute(
                        "losses",
                        losses.stream()
                                .limit(LOSSES_SHOWN)
                                .map(SetAsidePage::describe)
                                .toList());
        return "setup/set-aside";
    }

    private static String describe(SetAsideTally.Loss loss) {
        return Messages.of(
                loss.waiting() ? "setAside.loss.waiting" : "setAside.loss.unusable",
                loss.sender().isEmpty() ? Messages.of("setAside.loss.unknownSenders") : loss.sender(),
                loss.site(),
                loss.noRoom(),
                loss.expired(),
                Formats.dateTime(loss.at(), loss.timeZone()));
    }
}
