package org.cellbench.service;

import java.time.Clock;
import java.time.ZoneOffset;
import java.util.Map;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.scheduling.annotation.EnableScheduling;

/** The Spring application. The caller owns its lifetime, since it may have a database to stop afterwards. */
@SpringBootApplication(proxyBeanMethods = false)
@EnableScheduling
public class CellbenchService {
    /** {@code settings} are Spring properties, and win over every other source. */
    public static ConfigurableApplicationContext start(Map<String, String> settings) {
        SpringApplication application = new SpringApplication(CellbenchService.class);
        application.setRegisterShutdownHook(false);
        return application.run(settings.entrySet().stream()
                .map(each -> "--" + each.getKey() + "=" + each.getValue())
                .toArray(String[]::new));
    }

    @Bean
    Clock clock() {
        return Clock.tickMillis(ZoneOffset.UTC);
    }
}
