package org.cellbench.service.webhooks;

import java.time.Duration;
import java.util.List;
import org.cellbench.service.web.BadSettingException;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The operator's settings for webhooks.
 *
 * @param allowedNetworks the private networks and addresses that they may reach
 * @param firstRetry the pause after an event's first failure
 */
@ConfigurationProperties("cellbench.webhooks")
record WebhookProperties(
        @DefaultValue List<String> allowedNetworks,
        @DefaultValue("5s") Duration firstRetry) {
    WebhookProperties {
        allowedNetworks.forEach(WebhookProperties::network);
    }

    AddressGuard guard() {
        return new AddressGuard(
                allowedNetworks.stream().map(WebhookProperties::network).toList());
    }

    private static Network network(String text) {
        return Network.parse(text)
                .orElseThrow(() ->
                        new BadSettingException("CELLBENCH_WEBHOOKS_ALLOWED_NETWORKS must list addresses or networks,"
                                + " such as 192.168.1.20,10.1.0.0/16, and \"" + text + "\" is neither"));
    }
}
