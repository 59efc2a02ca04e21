package org.cellbench.service.web;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.ToLongFunction;
import org.apache.catalina.connector.Connector;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.boot.tomcat.TomcatConnectorCustomizer;
import org.springframework.boot.tomcat.servlet.TomcatServletWebServerFactory;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;
import org.springframework.stereotype.Component;

/** Gives each HTTP port its {@link Gate}, and publishes their figures. */
@Component
class Gates
        implements WebServerFactoryCustomizer<TomcatServletWebServerFactory>,
                TomcatConnectorCustomizer,
                MeterBinder,
                DisposableBean {
    private final List<Gate> gates = new CopyOnWriteArrayList<>();

    /** The sweeps' threads may all be waiting for the database, and a Stop may be waiting for this one. */
    private final ScheduledExecutorService reviewer = Executors.newSingleThreadScheduledExecutor(work -> {
        Thread thread = new Thread(work, "gates");
        thread.setDaemon(true);
        return thread;
    });

    @Override
    public void customize(TomcatServletWebServerFactory factory) {
        factory.setProtocol(GatedProtocol.class.getName());
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // It runs until the service stops.
    public void customize(Connector connector) {
        Gate gate = ((GatedProtocol) connector.getProtocolHandler()).gate();
        gates.add(gate);
        reviewer.scheduleWithFixedDelay(gate::cutStalled, 0, Gate.REVIEW_PERIOD_MS, TimeUnit.MILLISECONDS);
    }

    @Override
    public void bindTo(MeterRegistry meters) {
        Gauge.builder("cellbench.connections.not.signed.in", () -> sum(Gate::waiting))
                .register(meters);
        countRefusals(meters, "crowded", Gate::closedCrowded);
        countRefusals(meters, "stalled", Gate::closedStalled);
    }

    private void countRefusals(MeterRegistry meters, String reason, ToLongFunction<Gate> figure) {
        FunctionCounter.builder("cellbench.refusals", this, all -> all.sum(figure))
                .tag("reason", reason)
                .register(meters);
    }

    private long sum(ToLongFunction<Gate> figure) {
        return gates.stream().mapToLong(figure).sum();
    }

    @Override
    public void destroy() {
        reviewer.shutdownNow();
    }
}
