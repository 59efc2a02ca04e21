package org.cellbench.service.inventory;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.cellbench.diagnostics.inventory.InventoryFile;
import org.cellbench.diagnostics.inventory.ResultField;
import org.cellbench.diagnostics.inventory.ResultFile;
import org.cellbench.diagnostics.tables.Row;
import org.cellbench.service.audit.AuditAction;
import org.cellbench.service.audit.AuditLog;
import org.cellbench.service.audit.AuditTarget;
import org.cellbench.service.input.InputCheck;
import org.cellbench.service.input.RefusedException;
import org.cellbench.service.lists.ListQuery;
import org.cellbench.service.roles.Caller;
import org.cellbench.service.sites.Site;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import tools.jackson.databind.json.JsonMapper;

/** Keeps ways of reading a spreadsheet of results under a name. Each belongs to a site. */
@Component
record SavedMappings(JdbcClient jdbc, AuditLog audit) {
    private static final int NAME_CHARS = 100;

    /** A column is found again by its heading, since the next file may have it elsewhere. {@code index} settles a repeated heading. */
    record Heading(int index, String text) {}

    record Mapping(Map<ResultField, Heading> columns, Map<String, String> settings) {
        static Mapping of(ResultFile file, ImportOptions options) {
            Map<ResultField, Heading> columns = new EnumMap<>(ResultField.class);
            file.columns()
                    .forEach((field, index) ->
                            columns.put(field, new Heading(index, file.header().cell(index))));
            Map<String, String> settings = new TreeMap<>(options.values());
            settings.keySet().retainAll(ResultImports.READING_SETTINGS);
            return new Mapping(columns, settings);
        }

        /** Returns the column of every field that the user has not chosen otherwise. */
        Map<ResultField, Integer> columnsUnder(Row header, Map<ResultField, Integer> chosen) {
            List<String> headings =
                    header.filledCells().stream().map(ListQuery::folded).toList();
            Map<ResultField, Integer> all = new EnumMap<>(ResultField.class);
            for (ResultField field : ResultField.values()) {
                Heading saved = chosen.containsKey(field) ? null : columns.get(field);
                int index = InventoryFile.NO_COLUMN;
                if (saved != null) {
                    String text = ListQuery.folded(saved.text());
                    index = ListQuery.folded(header.cell(saved.index())).equals(text)
                            ? saved.index()
                            : headings.indexOf(text);
                    if (index < 0) {
                        throw RefusedException.invalid("mapping", "mapping.error.heading", saved.text());
                    }
                }
                all.put(field, chosen.containsValue(index) ? InventoryFile.NO_COLUMN : index);
            }
            all.putAll(chosen);
            return all;
        }

        /** The options that were given outweigh the saved ones. */
        ImportOptions under(ImportOptions given) {
            Map<String, String> values = new TreeMap<>(settings);
            values.putAll(given.values());
            return new ImportOptions(values);
        }
    }

    record SavedMapping(long id, String name, String site) {}

    List<SavedMapping> all() {
        return jdbc.sql(
                        "SELECT m.id, m.name, s.code AS site FROM import_mapping m JOIN site s ON s.id = m.site_id WHERE "
                                + Caller.current().sqlOnSites("s.id") + " ORDER BY folded(m.name), m.id")
                .query(SavedMapping.class)
                .list();
    }

    /** If several of the caller's sites have one of that name, that of {@code site} is taken. */
    Mapping require(String name, @Nullable Site site) {
        return jdbc.sql("SELECT content FROM import_mapping WHERE folded(name) = folded(?) AND "
                        + Caller.current().sqlOnSites("site_id") + " ORDER BY site_id <> ?, id LIMIT 1")
                .params(checkedName("mapping", name), site == null ? 0 : site.id())
                .query((row, number) -> JsonMapper.shared().readValue(row.getString(1), Mapping.class))
                .optional()
                .orElseThrow(() -> RefusedException.invalid("mapping", "mapping.error.notFound", name));
    }

    /** Replaces the site's mapping of the same name. */
    void save(String name, @Nullable Site site, Mapping mapping) {
        if (site == null) {
            throw RefusedException.invalid("site", "mapping.error.site");
        }
        String checked = checkedName("saveMapping", name);
        jdbc.sql("""
                        INSERT INTO import_mapping (site_id, name, content) VALUES (?, ?, ?::jsonb)
                        ON CONFLICT (site_id, folded(name)) DO UPDATE SET name = excluded.name, content = excluded.content""")
                .params(site.id(), checked, JsonMapper.shared().writeValueAsString(mapping))
                .update();
        audit.record(AuditAction.CHANGED, site.auditTarget(AuditTarget.Thing.SETTING, "mapping " + checked));
    }

    void remove(long id) {
        AuditTarget removed = jdbc.sql("DELETE FROM import_mapping WHERE id = ? AND "
                        + Caller.current().sqlOnSites("site_id") + " RETURNING name, site_id")
                .param(id)
                .query((row, number) ->
                        new AuditTarget(AuditTarget.Thing.SETTING, "mapping " + row.getString(1), row.getLong(2)))
                .optional()
                .orElseThrow(() -> RefusedException.notFound("mapping.error.notFound", id));
        audit.record(AuditAction.REMOVED, removed);
    }

    private static String checkedName(String field, String name) {
        return InputCheck.require(check -> check.line(field, "mapping.input.name", name, NAME_CHARS));
    }
}
