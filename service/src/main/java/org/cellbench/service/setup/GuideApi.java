package org.cellbench.service.setup;

import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequiresRole(Role.ADMINISTRATOR)
class GuideApi {
    private final SetupGuide guide;

    GuideApi(SetupGuide guide) {
        this.guide = guide;
    }

    @GetMapping("/api/v1/setup")
    SetupGuide.Progress setupProgress() {
        return guide.progress();
    }
}
