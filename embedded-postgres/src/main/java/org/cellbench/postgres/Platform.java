package org.cellbench.postgres;

import java.util.Optional;

/** What differs between operating systems for the embedded PostgreSQL, from Java's os.name and os.arch. */
public record Platform(String system, String processor) {
    static final Platform THIS = new Platform(System.getProperty("os.name"), System.getProperty("os.arch"));

    boolean isWindows() {
        return system.startsWith("Windows");
    }

    /** The resource that holds its programs. The Mac's are for both of its processors. */
    public Optional<String> archive() {
        String build = null;
        if (system.startsWith("Mac")) {
            build = "darwin-x86_64";
        } else if (isWindows()) {
            build = "windows-x86_64";
        } else if (system.equals("Linux") && processor.equals("amd64")) {
            build = "linux-x86_64";
        } else if (system.equals("Linux") && processor.equals("aarch64")) {
            build = "linux-arm_64";
        }
        return Optional.ofNullable(build).map(name -> "postgres-" + name + ".txz");
    }

    String fileOf(String program) {
        return isWindows() ? program + ".exe" : program;
    }

    /** The characters that a path cannot hold, since pg_ctl passes it through this system's shell. */
    String shellCharacters() {
        return isWindows() ? "%" : "\"$`\\";
    }
}
