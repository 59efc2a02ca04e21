package org.cellbench.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** A program that the benchmark runs. Its output goes to a log file. */
public final class ChildProcess implements AutoCloseable {
    private static final Duration TIMEOUT = Duration.ofMinutes(10);
    private static final long POLL_INTERVAL_MS = 100;
    private static final int SHOWN_WARNINGS = 10;
    private static final int SHOWN_LOG_CHARS = 2_000;

    private final String name;
    private final Process process;
    private final Path log;

    /** The user's own Cellbench settings are left out, so that nothing reaches their database or their mail server. */
    ChildProcess(String name, Path folder, Map<String, String> environment, List<String> command) throws IOException {
        this.name = name;
        log = Files.createTempFile(folder, name, ".log");
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        builder.environment().keySet().removeIf(key -> key.matches("(CELLBENCH|SPRING)_.*|PG.*"));
        builder.environment().putAll(environment);
        process = builder.start();
    }

    /** Waits until the program prints this text, and ends the program if it never does. */
    ChildProcess awaitOutput(String text) throws IOException, InterruptedException {
        long deadline = System.nanoTime() + TIMEOUT.toNanos();
        while (!output().contains(text)) {
            if (!process.isAlive() || System.nanoTime() - deadline > 0) {
                throw failure("did not start");
            }
            Thread.sleep(POLL_INTERVAL_MS);
        }
        return this;
    }

    /** Waits for the program to succeed, and returns its output. */
    String awaitSuccess() throws IOException, InterruptedException {
        if (!process.waitFor(TIMEOUT.toSeconds(), TimeUnit.SECONDS) || process.exitValue() != 0) {
            throw failure("failed");
        }
        return output();
    }

    public String output() throws IOException {
        return new String(Files.readAllBytes(log), UTF_8);
    }

    /** Prints the program's first warnings and errors, because its log is deleted with the workspace. */
    void printWarnings() throws IOException {
        output().lines()
                .filter(line -> line.matches("(\\S+ (WARN|ERROR) |Caused by|Terminating).*"))
                .limit(SHOWN_WARNINGS)
                .forEach(line -> System.err.println(name + ": " + line));
    }

    private IOException failure(String what) throws IOException {
        close();
        String output = output().strip();
        return new IOException(
                name + " " + what + ": " + output.substring(Math.max(0, output.length() - SHOWN_LOG_CHARS)));
    }

    /** Returns the resident memory in millions of bytes. */
    public double residentMb() throws IOException {
        return statusMb("VmRSS:");
    }

    /** Returns the highest resident memory so far, in millions of bytes. */
    public double peakResidentMb() throws IOException {
        return statusMb("VmHWM:");
    }

    private double statusMb(String field) throws IOException {
        return Files.readAllLines(Path.of("/proc", String.valueOf(process.pid()), "status")).stream()
                .filter(line -> line.startsWith(field))
                .map(line -> Long.parseLong(line.replaceAll("\\D", "")) * 1024 / 1e6)
                .findFirst()
                .orElseThrow(() -> new IOException(name + " has stopped"));
    }

    ProcessHandle handle() {
        return process.toHandle();
    }

    @Override
    public void close() {
        process.destroy();
        try {
            if (!process.waitFor(30, TimeUnit.SECONDS)) {
                process.destroyForcibly().waitFor();
            }
        } catch (InterruptedException e) {
            process.destroyForcibly();
            Thread.currentThread().interrupt();
        }
    }
}
