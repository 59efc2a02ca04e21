package db.migration;

import java.util.stream.Stream;
import org.cellbench.diagnostics.phrases.StoredEnglish;
import org.flywaydb.core.api.migration.BaseJavaMigration;
import org.flywaydb.core.api.migration.Context;
import org.jspecify.annotations.NullMarked;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;
import tools.jackson.databind.json.JsonMapper;

/** Turns the warnings that were stored as English into codes with arguments. */
@NullMarked
public class V17__warnings_as_codes extends BaseJavaMigration {
    @Override
    public void migrate(Context context) {
        JdbcTemplate jdbc = new JdbcTemplate(new SingleConnectionDataSource(context.getConnection(), true));
        convert(
                jdbc,
                "SELECT id, read_warnings FROM run WHERE read_warnings <> '[]'",
                "UPDATE run SET read_warnings = ?::jsonb WHERE id = ?");
        convert(
                jdbc,
                "SELECT run_id, content -> 'warnings' FROM analysis WHERE content -> 'warnings' <> '[]'",
                "UPDATE analysis SET content = jsonb_set(content, '{warnings}', ?::jsonb) WHERE run_id = ?");
    }

    private static void convert(JdbcTemplate jdbc, String select, String update) {
        jdbc.query(select, row -> {
            String[] english = JsonMapper.shared().readValue(row.getString(2), String[].class);
            var phrases = Stream.of(english).map(StoredEnglish::toPhrase).toList();
            jdbc.update(update, JsonMapper.shared().writeValueAsString(phrases), row.getLong(1));
        });
    }
}
