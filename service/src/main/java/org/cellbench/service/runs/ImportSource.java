package org.cellbench.service.runs;

import jakarta.persistence.Embeddable;
import java.util.List;
import org.hibernate.annotations.ColumnTransformer;
import tools.jackson.databind.json.JsonMapper;

/** The file that a run was imported from. {@code readWarnings} is a JSON list. */
@Embeddable
public record ImportSource(
        String fileName,
        String fileDigest,
        String importedBy,
        @ColumnTransformer(write = "?::jsonb") String readWarnings) {
    public List<String> warnings() {
        return List.of(JsonMapper.shared().readValue(readWarnings, String[].class));
    }
}
