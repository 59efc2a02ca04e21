package org.cellbench.system;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cellbench.service.testing.Api;

/** One target of the Dockerfile, as far as that can be followed without an engine: all but its RUN lines. */
final class Image {
    /** Where the build stage has the checkout. */
    private static final String SOURCES = "/src/";

    final Map<String, String> environment = new HashMap<>();
    final List<String> ports = new ArrayList<>();
    /** Each layer's folder in the checkout, and where it goes. */
    final Map<Path, String> layers = new LinkedHashMap<>();

    String workingFolder = "/";
    String user = "0";
    List<String> entrypoint = List.of();
    List<String> command = List.of();
    List<String> healthCheck = List.of();

    Image(String target) throws IOException {
        follow(
                target,
                Files.readString(Program.ROOT.resolve("Dockerfile"))
                        .replace("\\\n", " ")
                        .lines()
                        .filter(line -> !line.isBlank() && !line.startsWith("#"))
                        .toList());
    }

    /** The one that `docker build` makes if it is given no target. */
    static Image last() throws IOException {
        return new Image(Files.readString(Program.ROOT.resolve("Dockerfile"))
                .replaceFirst("(?s).*\nFROM \\S+ AS (\\w+).*", "$1"));
    }

    private void follow(String stage, List<String> lines) {
        boolean within = false;
        for (String line : lines) {
            String[] words = line.split("\\s+", -1);
            if (words[0].equals("FROM")) {
                within = words[3].equals(stage);
                if (within) {
                    follow(words[1], lines);
                }
            } else if (within) {
                apply(words, line);
            }
        }
    }

    private void apply(String[] words, String line) {
        List<String> arguments = List.of(words).subList(1, words.length);
        switch (words[0]) {
            case "ENV" -> environment.putAll(Container.variables(arguments));
            case "EXPOSE" -> ports.addAll(arguments);
            case "WORKDIR" -> workingFolder = words[1];
            case "USER" -> user = words[1];
            case "COPY" -> layers.put(Program.ROOT.resolve(Path.of(SOURCES).relativize(Path.of(words[2]))), words[3]);
            case "ENTRYPOINT" -> entrypoint = execForm(line);
            case "CMD" -> command = execForm(line);
            case "HEALTHCHECK" -> healthCheck = execForm(line);
            case "RUN", "VOLUME" -> {}
            default -> throw new AssertionError("The tests cannot follow " + line);
        }
    }

    private static List<String> execForm(String line) {
        return Container.texts(Api.JSON.readTree(line.substring(line.indexOf('['))));
    }
}
