package org.cellbench.service.retention;

import org.cellbench.service.roles.RequiresRole;
import org.cellbench.service.roles.Role;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v1/retention")
@RequiresRole(value = Role.ADMINISTRATOR, everySite = true)
record RetentionApi(SampleRetention setting) {
    record RetentionInput(@Nullable Double sampleDays) {}

    @GetMapping
    SampleRetention.Policy retention() {
        return setting.inForce();
    }

    @PutMapping
    SampleRetention.Policy changeRetention(@RequestBody RetentionInput input) {
        setting.set(SampleRetention.checked(input.sampleDays()));
        return setting.inForce();
    }
}
