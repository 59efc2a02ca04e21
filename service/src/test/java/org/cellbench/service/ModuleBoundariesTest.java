package org.cellbench.service;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.springframework.modulith.core.ApplicationModules;

class ModuleBoundariesTest {
    @Test
    void featuresHaveNoCycles() {
        ApplicationModules modules = ApplicationModules.of(CellbenchService.class);

        assertThat(modules.getModuleByName("runs")).isPresent();
        modules.verify();
    }
}
