package org.cellbench.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.cellbench.postgres.Database;
import org.cellbench.service.testing.Api;
import tools.jackson.databind.JsonNode;

/** The launcher as a user runs it, in a process of its own. */
final class Program implements AutoCloseable {
    static final Path ROOT = Path.of(System.getProperty("cellbench.root"));

    private final Process process;
    private final Path out;
    private final Path err;

    /** {@code scratch} is the working folder, and holds the default data folders. */
    Program(Path scratch, Map<String, String> environment, List<String> command) throws IOException {
        out = Files.createTempFile(scratch, "out", ".txt");
        err = Files.createTempFile(scratch, "err", ".txt");
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(scratch.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile());
        builder.environment()
                .keySet()
                .removeIf(name -> name.startsWith("CELLBENCH_")
                        || name.endsWith("JAVA_OPTIONS")
                        || name.equals("JAVA_TOOL_OPTIONS"));
        builder.environment()
                .put("CELLBENCH_DATA_ROOT", scratch.resolve("data root").toString());
        builder.environment().put("CELLBENCH_JAVA_OPTIONS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC");
        builder.environment().putAll(environment);
        process = builder.start();
    }

    static Program cellbench(Path scratch, Object... arguments) throws IOException {
        return cellbench(scratch, Map.of(), arguments);
    }

    static Program cellbench(Path scratch, Map<String, String> environment, Object... arguments) throws IOException {
        return new Program(
                scratch,
                environment,
                Stream.concat(Stream.of(ROOT.resolve("cellbench")), Stream.of(arguments))
                        .map(String::valueOf)
                        .toList());
    }

    static Program of(Path scratch, Object... command) throws IOException {
        return new Program(
                scratch, Map.of(), Stream.of(command).map(String::valueOf).toList());
    }

    static int portOf(Database database) {
        return URI.create(database.url().substring("jdbc:".length())).getPort();
    }

    static JsonNode access(Path data) {
        return Api.JSON.readTree(data.resolve("access.json"));
    }

    static Api api(Path data) {
        return new Api(
                access(data).path("url").asString(),
                access(data).path("apiToken").asString());
    }

    Program awaitReady() throws IOException {
        try {
            await().atMost(Duration.ofMinutes(10)).until(() -> output().contains("is ready") || !process.isAlive());
            assertThat(process.isAlive()).as(errors()).isTrue();
            return this;
        } catch (RuntimeException e) {
            process.destroy();
            throw new AssertionError("It was not ready in time: " + errors(), e);
        }
    }

    /** Returns its standard output. */
    String succeeds() throws Exception {
        assertThat(exitStatus()).as(errors()).isZero();
        return output();
    }

    /** Returns all that it printed. */
    String fails() throws Exception {
        assertThat(exitStatus()).isNotZero();
        return output() + errors();
    }

    /** Returns the line. */
    String failsWithOneLine() throws Exception {
        assertThat(exitStatus()).isNotZero();
        assertThat(output()).isEmpty();
        assertThat(errors().lines()).hasSize(1);
        return errors();
    }

    String output() throws IOException {
        return Files.readString(out);
    }

    String errors() throws IOException {
        return Files.readString(err);
    }

    long pid() {
        return process.pid();
    }

    void kill() throws InterruptedException {
        process.destroyForcibly().waitFor();
    }

    int exitStatus() throws InterruptedException {
        if (!process.waitFor(Api.TIMEOUT.toSeconds(), TimeUnit.SECONDS)) {
            process.destroyForcibly();
            throw new AssertionError("It did not end");
        }
        return process.exitValue();
    }

    /** SIGTERM. */
    @Override
    public void close() throws InterruptedException {
        process.destroy();
        exitStatus();
    }
}
