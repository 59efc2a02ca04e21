package org.cellbench.service.setup;

import org.cellbench.service.roles.Needs;
import org.cellbench.service.roles.Role;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
@Needs(Role.ADMINISTRATOR)
class GuideApi {
    private final Guide guide;

    GuideApi(Guide guide) {
        this.guide = guide;
    }

    @GetMapping("/api/v1/setup")
    Guide.Progress setupProgress() {
        return guide.progress();
    }
}
