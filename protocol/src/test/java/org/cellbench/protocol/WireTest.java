package org.cellbench.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class WireTest {
    private static final String HEAD = "\"boot\":\"b\",\"seq\":1,\"run\":\"1\",";

    private static byte[] example(String name) throws IOException {
        return Files.readAllBytes(Path.of("examples", name + ".json"));
    }

    private static UpMessage read(String fields) throws UnusableMessageException {
        return Wire.readUp(("{" + HEAD + fields.replace('\'', '"') + "}").getBytes(UTF_8));
    }

    private static void assertSameJson(byte[] written, byte[] expected) {
        assertThat(Wire.JSON.readTree(written)).isEqualTo(Wire.JSON.readTree(expected));
    }

    @ParameterizedTest
    @ValueSource(strings = {"start", "samples", "end", "end-refused", "end-after-drop"})
    void examplesSurviveReadingAndWriting(String name) throws Exception {
        assertSameJson(Wire.write(Wire.readUp(example(name))), example(name));
    }

    /** The service has stored digests of these bytes, so another spelling would turn repeats into conflicts. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "'type':'start','channel':1,'procedure':'load_test','battery':'Ônibus/7','uptime_ms':5,'unix_ms':-1,'command':'c','params':{'a':1.5,'b':true}",
                "'type':'start','channel':0,'procedure':'monitor'",
                "'type':'samples','phase':'load','t_ms':[0,5000000000],'mv':[1,-2],'ma':[3,-4],'temp_dc':[null,5]",
                "'type':'samples','t_ms':[0],'mv':[1],'ma':[2]",
                "'type':'end','outcome':'fault','reason':'r','tester_verdict':'good','figures':{'mah':7}",
                "'type':'end','outcome':'completed','dropped':[[1,2]]"
            })
    void theSpellingOfAMessageNeverChanges(String fields) throws Exception {
        assertThat(new String(Wire.write(read(fields)), UTF_8)).isEqualTo("{" + HEAD + fields.replace('\'', '"') + "}");
    }

    @Test
    void samplesKeepTheirSignAndMissingTemperatures() throws Exception {
        assertThat(((UpMessage.Samples) Wire.readUp(example("samples"))).readings())
                .containsExactly(new Reading(1100, 12010, -126000, 250), new Reading(1200, 11990, -125800, null));
    }

    @Test
    void commandsAcksAndStatusMatchWhatTheFirmwareIsTestedWith() throws Exception {
        Params params = new Params(Map.of(Params.RATED_MAH, 60000, Params.CHARGED_RECENTLY, false));
        TesterCommand start =
                new TesterCommand.Envelope("c-41", 0, "9f3c51d2", 86000).start(Procedure.LOAD_TEST, "TRUCK-12", params);

        assertSameJson(Wire.write(start), example("command-start"));
        assertThat(Wire.readCommand(example("command-start"))).isEqualTo(start);
        assertSameJson(Wire.write(TesterCommand.stop("c-42", 0)), example("command-stop"));
        assertSameJson(Wire.writeAck(new MessageKey("9f3c51d2", 3)), example("ack"));
        assertSameJson(
                Wire.write(new TesterCommand.Envelope("c-44", 0, "9f3c51d2", 86000).adjust(25)),
                example("command-adjust"));
        for (String status : List.of("status", "status-capacity-test", "status-update")) {
            assertSameJson(Wire.write(Wire.readStatus(example(status))), example(status));
        }
    }

    @Test
    void updateOrdersMatchWhatTheFirmwareIsTestedWith() throws Exception {
        var orders = new UpdateOrders(17, "9f3c51d2", 86000);
        assertSameJson(Wire.write(orders.offer("reference", "0202020202020202", 322)), example("command-update-offer"));
        byte[] image = Wire.JSON
                .readTree(example("command-update-part"))
                .at("/params/data")
                .binaryValue();
        assertThat(image).hasSize(322);
        assertSameJson(Wire.write(orders.part(0, image)), example("command-update-part"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"\"1.2\"", "7", "{\"name\":\"x\"}", "[]"})
    void aStatusWithAnotherMakersFirmwareFieldStillCounts(String field) throws Exception {
        TesterStatus status = Wire.readStatus(("{\"boot\":\"b\",\"firmware\":" + field + "}").getBytes(UTF_8));

        assertThat(status).isEqualTo(new TesterStatus(true, "b", null, List.of(), null, null));
    }

    @Test
    void spellingAndUnknownFieldsDoNotChangeAMessage() throws Exception {
        UpMessage plain = read("'type':'samples','t_ms':[0],'mv':[12700],'ma':[0]");
        UpMessage other =
                read(" 'ma':[0.0], 'mv':[1.27e4], 'new':{'a':1}, 't_ms':[0], 'temp_dc':null, 'type':'samples'");

        assertThat(Wire.write(other)).isEqualTo(Wire.write(plain));
    }

    @ParameterizedTest
    @EnumSource(
            value = Procedure.class,
            mode = EnumSource.Mode.EXCLUDE,
            names = {"CONDUCTANCE_TEST", "REST_VOLTAGE"})
    void everyProcedureWithACurveStartsOnAnyChannel(Procedure procedure) throws Exception {
        var start = (UpMessage.Start) read("'type':'start','channel':3,'procedure':'" + procedure.wireName() + "'");

        assertThat(start.procedure()).isEqualTo(procedure);
        assertThat(start.channel()).isEqualTo(3);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'type':'samples','t_ms':[0,1],'mv':[1],'ma':[0,0]      | mv has 1 values but t_ms has 2
            'type':'samples','t_ms':[0],'mv':[12.7],'ma':[0]       | mv holds 12.7, not a whole number
            'type':'samples','t_ms':[0],'mv':[1e999],'ma':[0]      | mv holds
            'type':'samples','t_ms':[0],'mv':[NaN],'ma':[0]        | not valid JSON
            'type':'samples','t_ms':[-1],'mv':[1],'ma':[0]         | t_ms holds -1, outside
            'type':'samples','t_ms':[0],'mv':[1]                   | ma is missing
            'type':'start','procedure':'boil'                      | not one of load_test, charge
            'type':'start','procedure':'charge','battery':'a\\u0000b' | battery holds a NUL
            'type':'start','procedure':'charge','params':{'a':['\\u0000']} | params holds a NUL
            'type':'end','outcome':'completed','dropped':[[9,2]]   | dropped holds 2, outside
            'type':'end','outcome':'completed','dropped':[[1,100001]] | more than 100000
            'type':'hello'                                         | not one of start, samples, end
            """)
    void anUnusableMessageIsRefusedWithItsCause(String fields, String cause) {
        assertThatThrownBy(() -> read(fields))
                .isInstanceOf(UnusableMessageException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void theKeyIsReadEvenWhenTheRestIsUnusable() {
        assertThat(Wire.readKey(("{" + HEAD + "\"type\":[]}").getBytes(UTF_8))).contains(new MessageKey("b", 1));
        assertThat(Wire.readKey("hello".getBytes(UTF_8))).isEmpty();
    }

    @Test
    void theEnvelopeComesFromTheTopOfAWholeObjectOnly() {
        String nested = "{\"figures\":{\"seq\":9,\"type\":\"end\"}," + HEAD + "\"x\":[{\"boot\":\"c\"}]}";
        assertThat(Wire.readEnvelope(nested.getBytes(UTF_8)))
                .contains(new Wire.Envelope(new MessageKey("b", 1), false));
        String end = "{" + HEAD + "\"type\":\"end\"}";
        assertThat(Wire.readEnvelope(end.getBytes(UTF_8))).contains(new Wire.Envelope(new MessageKey("b", 1), true));
        assertThat(List.of("", "[" + end + "]", end + "{}", end.replace("}", ""), "{\"boot\":null,\"seq\":1}"))
                .allSatisfy(broken ->
                        assertThat(Wire.readEnvelope(broken.getBytes(UTF_8))).isEmpty());
    }

    @Test
    void aTopicNamesItsTester() {
        assertThat(Topic.UP.testerIn("cellbench/v1/bay-1/up")).contains("bay-1");
        assertThat(Topic.UP.testerIn("cellbench/v1/bay-1/cmd")).isEmpty();
        assertThat(Topic.UP.testerIn("cellbench/v2/bay-1/up")).isEmpty();
    }

    @Property(seed = "7", tries = 3000)
    void aDamagedMessageIsReadOrRefusedButNeverCrashes(
            @ForAll @IntRange(max = 1) int which, @ForAll @IntRange(max = 400) int position, @ForAll byte damage)
            throws Exception {
        byte[] payload = example(which == 0 ? "start" : "samples");
        payload[position % payload.length] = damage;
        try {
            UpMessage message = Wire.readUp(payload);
            assertThat(Wire.readKey(payload)).contains(message.header().key());
        } catch (UnusableMessageException e) {
            assertThat(e).message().isNotBlank();
        }
    }
}
