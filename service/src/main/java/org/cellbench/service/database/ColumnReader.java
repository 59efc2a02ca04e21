package org.cellbench.service.database;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.OffsetDateTime;
import org.jspecify.annotations.Nullable;

/** Reads a row's columns from left to right. Queries with too many rows to map by reflection use it. */
public final class ColumnReader {
    private final ResultSet row;
    private int column;

    public ColumnReader(ResultSet row) {
        this.row = row;
    }

    public long id() throws SQLException {
        return row.getLong(++column);
    }

    public boolean flag() throws SQLException {
        return row.getBoolean(++column);
    }

    public Instant time() throws SQLException {
        return row.getObject(++column, OffsetDateTime.class).toInstant();
    }

    @Nullable
    public String text() throws SQLException {
        return row.getString(++column);
    }

    @Nullable
    public Double number() throws SQLException {
        double value = row.getDouble(++column);
        return row.wasNull() ? null : value;
    }

    public <E extends Enum<E>> @Nullable E code(Class<E> type) throws SQLException {
        String name = text();
        return name == null ? null : Enum.valueOf(type, name);
    }
}
