package org.cellbench.service.setup;

import java.net.InetAddress;
import java.util.Comparator;
import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.cellbench.service.sites.Site;
import org.cellbench.service.sites.Sites;
import org.cellbench.service.web.PublicAddress;
import org.springframework.beans.factory.annotation.Value;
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

    GuidePage(SetupGuide guide, Sites sites, PublicAddress address, @Value("${server.address}") InetAddress listensOn) {
        this.guide = guide;
        this.sites = sites;
        this.address = address;
        this.loopbackOnly = listensOn.isLoopbackAddress();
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
