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
class RetentionApi {
    record RetentionInput(@Nullable Double sampleDays) {}

    private final SampleRetention retention;

    RetentionApi(SampleRetention retention) {
        this.retention = retention;
    }

    @GetMapping
    SampleRetention.Policy retention() {
        return retention.inForce();
    }

    @PutMapping
    SampleRetention.Policy changeRetention(@RequestBody RetentionInput input) {
        retention.set(SampleRetention.checked(input.sampleDays()));
        return retention.inForce();
    }
}
