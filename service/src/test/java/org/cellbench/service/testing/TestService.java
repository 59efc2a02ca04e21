package org.cellbench.service.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import org.cellbench.postgres.Database;
import org.cellbench.postgres.EmbeddedPostgres;
import org.cellbench.protocol.Secret;
import org.cellbench.service.CellbenchService;
import org.cellbench.service.setup.FirstStart;
import org.slf4j.LoggerFactory;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.util.FileSystemUtils;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.postgresql.PostgreSQLContainer;

/** One service in this JVM, on a real PostgreSQL, shared by the tests that stand in for an edge agent. */
public final class TestService {
    private static final Deque<AutoCloseable> STARTED = new ArrayDeque<>();

    public static final String PASSWORD = Secret.generate();
    public static final int SMTP_PORT = Ports.free();
    public static final int PROVIDER_PORT = Ports.free();
    public static final Database DATABASE = startDatabase();
    public static final ConfigurableApplicationContext CONTEXT = startService();
    public static final Api API = install();

    private TestService() {}

    public static void sql(String statement, Object... values) {
        CONTEXT.getBean(JdbcClient.class).sql(statement).params(values).update();
    }

    /** Another, empty, on the same server. */
    public static Database newDatabase(String name) {
        sql("CREATE DATABASE " + name);
        return new Database(
                DATABASE.url().replaceFirst("/\\w+(\\?.*)?$", "/" + name), DATABASE.user(), DATABASE.password());
    }

    /** With {@code -Dcellbench.noDocker}, the embedded server is used without looking for Docker. */
    private static Database startDatabase() {
        Runtime.getRuntime().addShutdownHook(new Thread(TestService::stop));
        if (!Boolean.getBoolean("cellbench.noDocker")
                && DockerClientFactory.instance().isDockerAvailable()) {
            PostgreSQLContainer container = new PostgreSQLContainer("postgres:18");
            container.start();
            STARTED.push(container);
            return new Database(container.getJdbcUrl(), container.getUsername(), container.getPassword());
        }
        try {
            Path folder = Files.createTempDirectory("cellbench-test");
            STARTED.push(() -> FileSystemUtils.deleteRecursively(folder));
            EmbeddedPostgres postgres = EmbeddedPostgres.start(folder.resolve("postgres"), Secret.generate());
            STARTED.push(postgres);
            return postgres.database();
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    private static ConfigurableApplicationContext startService() {
        Map<String, String> settings = new HashMap<>(DATABASE.springSettings());
        settings.putAll(Map.of(
                "server.port",
                "0",
                "cellbench.runs.sweep-period",
                "2s",
                "cellbench.alerts.sweep-period",
                "2s",
                "cellbench.alerts.edge-silence",
                "3s",
                "cellbench.public-url",
                "https://cellbench.example/"));
        settings.putAll(Map.of(
                "cellbench.mail.host",
                "127.0.0.1",
                "cellbench.mail.port",
                String.valueOf(SMTP_PORT),
                "cellbench.mail.security",
                "none",
                "cellbench.mail.from",
                "bench@example.org",
                "cellbench.mail.retry-after",
                "1s"));
        settings.putAll(Map.of(
                "cellbench.oidc.issuer", "http://127.0.0.1:" + PROVIDER_PORT,
                "cellbench.oidc.client-id", MockOidcProvider.CLIENT_ID,
                "cellbench.oidc.client-secret", MockOidcProvider.CLIENT_SECRET));
        settings.putAll(
                Map.of("cellbench.webhooks.allowed-networks", "127.0.0.1", "cellbench.webhooks.first-retry", "200ms"));
        ConfigurableApplicationContext context = CellbenchService.start(settings);
        STARTED.push(context);
        return context;
    }

    private static Api install() {
        String token = Secret.generate();
        var plan = new FirstStart.Plan(
                "main",
                "Main",
                false,
                "admin",
                PASSWORD,
                token,
                Secret.generate(),
                "first",
                "First",
                Secret.generate());
        try {
            CONTEXT.getBean(FirstStart.class).installIfEmpty(() -> plan);
        } catch (Exception e) {
            throw new IllegalStateException(e);
        }
        return new Api("http://127.0.0.1:" + CONTEXT.getEnvironment().getProperty("local.server.port"), token);
    }

    private static void stop() {
        for (AutoCloseable part : STARTED) {
            try {
                part.close();
            } catch (Exception e) {
                LoggerFactory.getLogger(TestService.class).warn("Did not stop cleanly", e);
            }
        }
    }
}
