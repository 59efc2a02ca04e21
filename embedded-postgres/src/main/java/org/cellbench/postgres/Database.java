package org.cellbench.postgres;

import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Map;
import javax.sql.DataSource;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

/** How to reach a PostgreSQL database. */
public record Database(String url, String user, String password) {
    public Connection connect() throws SQLException {
        return DriverManager.getConnection(url, user, password);
    }

    /** Each use opens a connection of its own. */
    public DataSource source() {
        return new DriverManagerDataSource(url, user, password);
    }

    /** In one line. */
    public static IOException failure(String what, Exception cause) {
        return new IOException(
                what + ": "
                        + String.valueOf(NestedExceptionUtils.getMostSpecificCause(cause)
                                        .getMessage())
                                .lines()
                                .findFirst()
                                .orElse(""),
                cause);
    }

    /** Tried before the service starts, which would report the same in a hundred lines. */
    public void requireReachable() throws IOException {
        // The driver would log an address that it cannot read, with any password in it.
        if (!url.matches(
                "jdbc:postgresql:(//([\\w.-]+|\\[[\\da-fA-F:]+])(:\\d{1,5})?(,[\\w.:-]+)*/)?[^/@?]*(\\?.*)?")) {
            throw new IOException("the database's address must look like jdbc:postgresql://host:5432/cellbench");
        }
        try {
            connect().close();
        } catch (SQLException e) {
            throw failure("cannot use the database at " + this, e);
        }
    }

    public Map<String, String> springSettings() {
        return Map.of(
                "spring.datasource.url",
                url,
                "spring.datasource.username",
                user,
                "spring.datasource.password",
                password);
    }

    /** Without the query, which may hold a password. */
    @Override
    public String toString() {
        return url.replaceFirst("\\?.*", "");
    }
}
