package org.cellbench.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.cellbench.service.testing.Ports;
import org.yaml.snakeyaml.Yaml;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * An image's files in a scratch folder, and its command as a process, with no other environment than it is given. Only
 * hosts, ports and mount paths are changed.
 */
final class Container implements AutoCloseable {
    /** Loopback, but not in a spelling that Cellbench takes for it: so it asks for what 0.0.0.0 would. */
    private static final String IN_PLACE_OF_ANY_ADDRESS = "::ffff:127.0.0.1";

    final Image image;
    final Map<String, String> environment;

    private final Path scratch;
    private final Path root;
    private final Map<String, String> moved = new HashMap<>(Map.of("0.0.0.0", IN_PLACE_OF_ANY_ADDRESS));
    private final List<Path> writable = new ArrayList<>();
    private List<Path> filesAtStart = List.of();
    private Program program;

    Container(Path scratch, Image image) throws Exception {
        this.scratch = scratch;
        this.image = image;
        root = Files.createTempDirectory(scratch, "container");
        environment = new HashMap<>(image.environment);
        image.ports.forEach(port -> moved.put(port, String.valueOf(Ports.free())));
        for (Map.Entry<Path, String> layer : image.layers.entrySet()) {
            Program.of(scratch, "cp", "-R", layer.getKey() + "/.", Files.createDirectories(inside(layer.getValue())))
                    .succeeds();
        }
    }

    static List<String> texts(JsonNode array) {
        return array.valueStream().map(JsonNode::asString).toList();
    }

    /** From NAME=value. */
    static Map<String, String> variables(List<String> assignments) {
        return assignments.stream()
                .map(each -> each.split("=", 2))
                .collect(Collectors.toMap(parts -> parts[0], parts -> parts[1]));
    }

    /** Many keys of these files are optional, so the trees are not strict. */
    static List<JsonNode> readYaml(String text) {
        return StreamSupport.stream(new Yaml().loadAll(text).spliterator(), false)
                .<JsonNode>map(JsonMapper.shared()::valueToTree)
                .toList();
    }

    private Path inside(String path) {
        return root.resolve(path.substring(1));
    }

    /** Returns the folder that stands for it. */
    Path mount(String path, boolean readOnly) throws IOException {
        Path folder = Files.createDirectories(inside(path));
        moved.put(path, folder.toString());
        if (!readOnly) {
            writable.add(folder);
        }
        return folder;
    }

    void reach(String hostAndPort, int loopbackPort) {
        moved.put(hostAndPort, "127.0.0.1:" + loopbackPort);
    }

    /** The one that stands for a port that the image exposes. */
    int port(Object exposed) {
        return Integer.parseInt(moved.get(exposed.toString()));
    }

    /** With no {@code command}, the image's own. */
    Program start(List<String> command) throws IOException {
        filesAtStart = filesOutsideMounts();
        program = run(Stream.concat(image.entrypoint.stream(), (command.isEmpty() ? image.command : command).stream())
                .toList());
        return program;
    }

    Program run(List<String> command) throws IOException {
        List<String> line = new ArrayList<>(List.of(
                "env",
                "--ignore-environment",
                "--chdir=" + inside(image.workingFolder),
                "PATH=" + Path.of(System.getProperty("java.home"), "bin") + ":" + System.getenv("PATH"),
                // Java has this path built in, so only an option can map it. The second saves the tests a minute.
                "JAVA_TOOL_OPTIONS=-Djava.io.tmpdir=" + inside("/tmp") + " -XX:TieredStopAtLevel=1"));
        environment.forEach((name, value) -> line.add(name + "=" + mapped(value)));
        command.forEach(word -> line.add(mapped(word)));
        return new Program(scratch, Map.of(), line);
    }

    private String mapped(String text) {
        return Pattern.compile(moved.keySet().stream()
                        .sorted(Comparator.comparing(String::length).reversed())
                        .map(Pattern::quote)
                        .collect(Collectors.joining("|", "(?<!\\w)(?:", ")(?!\\w)")))
                .matcher(text)
                .replaceAll(found -> Matcher.quoteReplacement(moved.get(found.group())));
    }

    private List<Path> filesOutsideMounts() throws IOException {
        try (Stream<Path> files = Files.walk(root)) {
            return files.filter(file -> writable.stream().noneMatch(file::startsWith))
                    .sorted()
                    .toList();
        }
    }

    /** By SIGTERM. It has then shown no secret and no stack trace, and needed no more than a read-only root. */
    void stopCleanly(List<String> secrets) throws Exception {
        program.close();
        assertThat(program.output() + program.errors()).doesNotContain(secrets).doesNotContain("\tat ");
        assertThat(filesOutsideMounts()).isEqualTo(filesAtStart);
    }

    @Override
    public void close() throws InterruptedException {
        if (program != null) {
            program.close();
        }
    }
}
