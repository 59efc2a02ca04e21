package org.cellbench.service.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.cellbench.service.testing.TestService.API;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.core.io.ClassPathResource;
import tools.jackson.core.JsonPointer;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** A client that was generated from the OpenAPI document of commit 8413b5f must still work. */
class OpenApiCompatibilityTest {
    /** These operations now name a schema that extends their earlier one. Its fields are still compared. */
    private static final List<String> ACCEPTED_CHANGES = List.of(
            "post /api/v1/banks/{id}/readings status 200: was BankJson, is SavedJson",
            "post /api/v1/imports/readings status 200: was BankJson, is ImportedJson",
            "put /api/v1/batteries/{tag} body: was BatteryInput, is CorrectionInput");

    private static String earlierDocument() throws IOException {
        return new ClassPathResource("openapi-8413b5f.json").getContentAsString(UTF_8);
    }

    /** Changes one place in the earlier document, or removes it if {@code value} is null, and returns the breaks. */
    private static List<String> breaksAfterChanging(String place, String value) throws IOException {
        JsonNode changed = JsonMapper.shared().readTree(earlierDocument());
        JsonPointer pointer = JsonPointer.compile(place.replaceFirst("^void", "/paths/~1api~1v1~1runs~1{id}~1void")
                .replaceFirst("^([A-Z])", "/components/schemas/$1"));
        ObjectNode parent = (ObjectNode) changed.requiredAt(pointer.head());
        String key = pointer.last().getMatchingProperty();
        if (value == null) {
            assertThat(parent.remove(key)).isNotNull();
        } else {
            parent.set(key, JsonMapper.shared().readTree(value));
        }
        return OpenApiComparison.breakingChanges(earlierDocument(), changed.toString());
    }

    @Test
    void todaysDocumentSatisfiesTheEarlierOne() throws IOException {
        assertThat(OpenApiComparison.breakingChanges(
                        earlierDocument(), API.get("/openapi.json").json().toString()))
                .containsExactlyInAnyOrderElementsOf(ACCEPTED_CHANGES);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            void                                  |                               | put /api/v1/runs/{id}/void: is gone
            void/delete                           |                               | delete /api/v1/runs/{id}/void: is gone
            void/put/operationId                  | "voidRun_1"                   | operationId: was "voidRun"
            void/put/parameters                   |                               | parameter id: is gone
            void/put/parameters/0/schema/type     | "string"                      | parameter id: type was [integer]
            void/put/parameters/0/name            | "run"                         | parameter run: is now required
            void/put/requestBody                  |                               | body as application/json: is gone
            void/delete/requestBody               | {"required": true}            | body: is now required
            void/put/responses/200                |                               | status 200: is gone
            Voiding                               |                               | schema Voiding: is gone
            Voiding/properties/reason             |                               | Voiding.reason: is gone
            Voiding/required                      | ["reason"]                    | Voiding.reason: is now required
            Voiding/properties/reason/enum        | ["mistake"]                   | Voiding.reason: is now limited
            Voiding/properties/reason/maxLength   | 5                             | has the keyword maxLength
            RunJson/properties/asset              |                               | RunJson.asset: is gone
            RunJson/properties/id/type            | ["integer", "null"]           | RunJson.id: type was [integer]
            RunJson/properties/id/format          | "int32"                       | RunJson.id format: was "int64"
            RunJson/properties/result/$ref        | "#/components/schemas/Totals" | was ResultJson, is Totals
            ResultJson/properties/verdict/enum    | ["GOOD"]                      | verdict value REPLACE: is gone
            ResultJson/properties/reasons/items   | {"type": "object"}            | ResultJson.reasons[]: type was [string]
            Counts/properties/tasks/additionalProperties |                        | Counts.tasks{}: is gone
            """)
    void theComparisonFindsABreakingChange(String place, String value, String expected) throws IOException {
        assertThat(breaksAfterChanging(place, value))
                .anySatisfy(line -> assertThat(line).contains(expected));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            void/get                       | {"operationId": "added"}
            void/put/responses/409         | {}
            Voiding/properties/added       | {"type": "string"}
            Voiding/properties/reason/type | ["string", "null"]
            RunJson/properties/added       | {"type": "string"}
            """)
    void theComparisonAllowsAnAddition(String place, String value) throws IOException {
        assertThat(breaksAfterChanging(place, value)).isEmpty();
    }
}
