package org.cellbench.service.setup;

import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequiresRole(Role.ADMINISTRATOR)
record GuideApi(SetupGuide guide) {
    @GetMapping("/api/v1/setup")
    SetupGuide.Progress setupProgress() {
        return guide.progress();
    }
}
