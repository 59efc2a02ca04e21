package org.cellbench.service.database;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import com.zaxxer.hikari.metrics.micrometer.MicrometerMetricsTrackerFactory;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.postgresql.PGConnection;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.jdbc.autoconfigure.DataSourceProperties;
import org.springframework.core.env.Environment;
import org.springframework.jdbc.datasource.DelegatingDataSource;
import org.springframework.stereotype.Component;

/** The service's connection pools. The uplink and Stop have their own, so pages and imports cannot starve them. */
@Component("dataSource")
class ConnectionPools extends DelegatingDataSource implements MeterBinder, AutoCloseable {

    private final HikariDataSource shared;
    private final HikariDataSource uplink;
    private final HikariDataSource stop;

    /** This maps each connection of the shared pool to the workload that it was last set up for. */
    private final Map<PGConnection, Workload> lastWorkloads = Collections.synchronizedMap(new WeakHashMap<>());

    ConnectionPools(DataSourceProperties database, PoolProperties sizes, Environment settings) {
        shared = database.initializeDataSourceBuilder()
                .type(HikariDataSource.class)
                .build();
        Binder.get(settings).bind("spring.datasource.hikari", Bindable.ofInstance(shared));
        shared.setPoolName("shared");
        setTargetDataSource(shared);
        uplink = reserve("uplink", sizes.uplinkConnections());
        stop = reserve("stop", sizes.stopConnections());
    }

    private HikariDataSource reserve(String name, int connections) {
        HikariConfig pool = new HikariConfig();
        shared.copyStateTo(pool);
        pool.setPoolName(name);
        pool.setMaximumPoolSize(connections);
        // The pool then opens at once, and keeps trying if the database is down.
        pool.setInitializationFailTimeout(-1);
        return new HikariDataSource(pool);
    }

    @Override
    public Connection getConnection() throws SQLException {
        Workload workload = Workload.current();
        return switch (workload) {
            case UPLINK -> uplink.getConnection();
            case STOP -> stop.getConnection();
            case ORDINARY, BACKGROUND -> setUpFor(workload, shared.getConnection());
        };
    }

    /** Sets a short lock timeout for requests, since someone is waiting for their answer. */
    private Connection setUpFor(Workload workload, Connection connection) throws SQLException {
        try {
            PGConnection physical = connection.unwrap(PGConnection.class);
            if (lastWorkloads.getOrDefault(physical, Workload.BACKGROUND) != workload) {
                try (Statement statement = connection.createStatement()) {
                    statement.execute(
                            workload == Workload.ORDINARY
                                    ? "SET lock_timeout = " + DatabaseErrors.LOCK_TIMEOUT.toMillis()
                                    : "RESET lock_timeout");
                }
                lastWorkloads.put(physical, workload);
            }
            return connection;
        } catch (SQLException e) {
            connection.close();
            throw e;
        }
    }

    /** Spring Boot finds the shared pool by itself. */
    @Override
    public void bindTo(MeterRegistry meters) {
        List.of(uplink, stop)
                .forEach(pool -> pool.setMetricsTrackerFactory(new MicrometerMetricsTrackerFactory(meters)));
    }

    @Override
    public void close() {
        List.of(shared, uplink, stop).forEach(HikariDataSource::close);
    }
}
