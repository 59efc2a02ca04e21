package org.cellbench.service.operations;

import org.apache.catalina.connector.Connector;
import org.cellbench.service.web.GatedProtocol;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.tomcat.servlet.TomcatServletWebServerFactory;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;

/** A second port beside the one with TLS, for programs on this computer. */
@ConfigurationProperties("cellbench.plain")
@ConditionalOnProperty("cellbench.plain.port")
public class PlainPort implements WebServerFactoryCustomizer<TomcatServletWebServerFactory> {
    private final Connector connector = new Connector(new GatedProtocol());

    PlainPort(String address, int port) {
        connector.setProperty("address", address);
        connector.setPort(port);
    }

    @Override
    public void customize(TomcatServletWebServerFactory factory) {
        // These are the main port's customizers, so both ports have the same threads, queue and limits.
        factory.getConnectorCustomizers().forEach(customizer -> customizer.customize(connector));
        factory.addAdditionalConnectors(connector);
    }

    public int number() {
        return connector.getLocalPort();
    }
}
