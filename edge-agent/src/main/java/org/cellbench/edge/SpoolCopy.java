package org.cellbench.edge;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;

/** Copies a spool for a backup, whether or not its edge agent is running. */
public final class SpoolCopy {
    public static final String FILE_NAME = SpoolFile.NAME;

    private SpoolCopy() {}

    /** {@code target} must be empty or not there. */
    public static void take(Path folder, Path target) throws IOException {
        try (Connection spool = DriverManager.getConnection(
                        "jdbc:sqlite:" + folder.resolve(FILE_NAME).toUri());
                PreparedStatement copy = spool.prepareStatement("VACUUM INTO ?")) {
            copy.setString(1, target.toString());
            copy.execute();
        } catch (SQLException e) {
            throw new IOException("cannot copy the spool in " + folder + ": " + e.getMessage(), e);
        }
    }
}
