package org.cellbench.service.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class StrictJsonTest {
    private final JsonNode json = read("{'zero':0,'nothing':null,'items':[{'done':false}]}");

    private static JsonNode read(String text) {
        return Api.JSON.readTree(text.replace('\'', '"'));
    }

    @Test
    void whatIsThereIsReadAsUsual() {
        assertThat(json.path("zero").asInt()).isZero();
        assertThat(json.at("/items/0/done").asBoolean()).isFalse();
        assertThat(json.path("nothing").isNull()).isTrue();
        assertThat(json.path("nothing").asString("none")).isEqualTo("none");
        assertThat(json.has("lost")).isFalse();
    }

    @Test
    void readingWhatIsMissingFails() {
        assertThatThrownBy(() -> json.path("lost")).hasMessageContaining("no lost");
        assertThatThrownBy(() -> json.at("/items/0/lost")).hasMessageContaining("no lost");
        assertThatThrownBy(() -> json.at("/items/1/done")).hasMessageContaining("no /1/done");
        assertThatThrownBy(() -> json.at("/nothing/lost")).hasMessageContaining("null");
    }

    @Test
    void aNullIsNeitherZeroNorFalseNorEmpty() {
        JsonNode nothing = json.path("nothing");

        assertThatThrownBy(nothing::asInt).hasMessageContaining("a number");
        assertThatThrownBy(nothing::asBoolean).hasMessageContaining("true or false");
        assertThatThrownBy(() -> assertThat(nothing).isEmpty()).hasMessageContaining("a list");
    }

    @Test
    void aRecordedAnswerMayGainFieldsButNotLoseOrChangeThem() {
        assertThat(RecordedAnswers.differences(read("{'items':[{}]}"), json, "it"))
                .isEmpty();
        assertThat(RecordedAnswers.differences(read("{'zero':1,'nothing':[],'items':[],'lost':null}"), json, "it"))
                .containsExactly(
                        "it zero was 1 and is now 0",
                        "it nothing was [] and is now null",
                        "it items was [] and is now [{\"done\":false}]",
                        "it has lost lost");
    }
}
