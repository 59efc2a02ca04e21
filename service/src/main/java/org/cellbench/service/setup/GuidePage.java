package org.cellbench.service.setup;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.cellbench.service.sites.Site;
import org.cellbench.service.sites.Sites;
import org.cellbench.service.web.PublicAddress;
import org.springframework.boot.web.server.autoconfigure.ServerProperties;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;

@Controller
@RequiresRole(Role.ADMINISTRATOR)
class GuidePage {
    private final SetupGuide guide;
    private final Sites sites;
    private final PublicAddress address;
    private final boolean loopbackOnly;

    GuidePage(SetupGuide guide, Sites sites, PublicAddress address, ServerProperties server) {
        this.guide = guide;
        this.sites = sites;
        this.address = address;
        this.loopbackOnly = requireNonNull(server.getAddress()).isLoopbackAddress();
    }

    @GetMapping("/setup/guide")
    String show(Model model) {
        model.addAttribute("done", guide.progress())
                .addAttribute(
                        "site",
                        sites.all().stream().min(Comparator.comparing(Site::id)).orElse(null))
                .addAttribute("url", address.url())
                .addAttribute("loopbackOnly", loopbackOnly);
        return "setup/guide";
    }
}
