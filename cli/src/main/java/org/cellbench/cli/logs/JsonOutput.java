package org.cellbench.cli.logs;

import tools.jackson.core.StreamWriteFeature;
import tools.jackson.databind.json.JsonMapper;

/** A command's result on standard output, in UTF-8 whatever the locale. */
final class JsonOutput {
    private JsonOutput() {}

    static void print(Object result) {
        JsonMapper.builder()
                .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
                .build()
                .writeValue(System.out, result);
        System.out.println();
    }
}
