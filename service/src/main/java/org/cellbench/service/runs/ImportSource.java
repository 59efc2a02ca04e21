package org.cellbench.service.runs;

import jakarta.persistence.Embeddable;
import java.util.List;
import org.cellbench.diagnostics.phrases.Phrase;
import org.hibernate.annotations.ColumnTransformer;
import tools.jackson.databind.json.JsonMapper;

/** The file that a run was imported from. {@code readWarnings} is a JSON list of phrases. */
@Embeddable
public record ImportSource(
        String fileName,
        String fileDigest,
        String importedBy,
        @ColumnTransformer(write = "?::jsonb") String readWarnings) {
    public List<Phrase> warningPhrases() {
        return List.of(JsonMapper.shared().readValue(readWarnings, Phrase[].class));
    }
}
