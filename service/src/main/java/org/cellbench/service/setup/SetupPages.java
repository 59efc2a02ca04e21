package org.cellbench.service.setup;

import java.util.function.Function;
import org.cellbench.protocol.Secret;
import org.cellbench.service.access.NewSecretForms;
import org.cellbench.service.audit.AuditLimits;
import org.cellbench.service.edges.Edge;
import org.cellbench.service.edges.Edges;
import org.cellbench.service.forms.Flash;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.messages.Messages;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.cellbench.service.sites.Sites;
import org.cellbench.service.testers.Tester;
import org.cellbench.service.testers.Testers;
import org.cellbench.service.web.PublicAddress;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

/** The pages that manage testers and edge agents, and show the audit trail. */
@Controller
@RequestMapping("/setup")
@RequiresRole(Role.ADMINISTRATOR)
record SetupPages(
        Sites sites,
        Edges edges,
        Testers testers,
        TesterList testerList,
        EdgeList edgeList,
        PublicAddress address,
        NewSecretForms secrets,
        AuditList auditList,
        AuditLimits auditLimits) {
    @GetMapping
    String testers(ListQuery query, Model model) {
        model.addAttribute("sites", sites.all()).addAttribute("list", testerList.page(query));
        return "setup/testers";
    }

    @PostMapping("/testers")
    String addTester(@RequestParam String id, @RequestParam String name, @RequestParam String site, Model model) {
        return withPassword(model, password -> testers.add(id, site, name, password, false));
    }

    @PostMapping("/testers/{id}/password")
    String newTesterPassword(@PathVariable String id, Model model) {
        return withPassword(model, password -> testers.changePassword(id, password));
    }

    @PostMapping("/testers/{id}/revoke")
    String revokeTester(@PathVariable String id, RedirectAttributes flash) {
        return Flash.save(flash, "redirect:/setup", () -> testers.revoke(id));
    }

    @GetMapping("/edges")
    String edges(ListQuery query, Model model) {
        model.addAttribute("sites", sites.all())
                .addAttribute("list", edgeList.page(query))
                .addAttribute("url", address.url());
        return "setup/edges";
    }

    @PostMapping("/edges")
    String addEdge(@RequestParam String name, @RequestParam String site, Model model) {
        return withToken(model, token -> edges.add(site, name, token));
    }

    @PostMapping("/edges/{id}/token")
    String newEdgeToken(@PathVariable long id, Model model) {
        return withToken(model, token -> edges.replaceToken(id, token));
    }

    @PostMapping("/edges/{id}/revoke")
    String revokeEdge(@PathVariable long id, RedirectAttributes flash) {
        return Flash.save(flash, "redirect:/setup/edges", () -> edges.revoke(id));
    }

    @GetMapping("/audit")
    String audit(ListQuery query, Model model) {
        model.addAttribute("list", auditList.page(query)).addAttribute("limits", auditLimits.summary());
        return "setup/audit";
    }

    private String withPassword(Model model, Function<String, Tester> use) {
        secrets.show(model, Secret.generate(), password -> {
            String id = use.apply(password).id();
            model.addAttribute("testerId", id);
            return Messages.of("tester.secret.title", id);
        });
        return testers(ListQuery.ALL, model);
    }

    private String withToken(Model model, Function<String, Edge> use) {
        secrets.show(
                model,
                Secret.generate(),
                token -> Messages.of("edge.secret.title", use.apply(token).name()));
        return edges(ListQuery.ALL, model);
    }
}
