package org.cellbench.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.cellbench.protocol.StopAim.Finding;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Boot "b" is last heard at 100 s of its uptime, and Stop is pressed at 102 s. */
class StopAimTest {
    private static TesterStatus status(String boot, long uptimeMs, String phase, String fields, String reply)
            throws UnusableMessageException {
        String json = "{'boot':'%s','uptime_ms':%d,'reply':%s,'channels':[{'channel':0,'phase':'%s'%s}]}"
                .formatted(boot, uptimeMs, reply, phase, fields.isEmpty() ? "" : "," + fields);
        return Wire.readStatus(json.replace('\'', '"').getBytes(UTF_8));
    }

    /** A channel as the table writes it: a phase, and then any of run=, age=, step= and service=. */
    private static TesterStatus status(String boot, long uptimeMs, String channel) throws UnusableMessageException {
        String[] parts = channel.split(" ", 2);
        String fields = parts.length == 1
                ? ""
                : parts[1].replaceAll("run=(\\d+) age=(\\d+)", "'run':{'name':'$1','t_ms':$2}")
                        .replaceAll("run=(\\d+)", "'run':{'name':'$1'}")
                        .replace("step=", "'service_step':")
                        .replace("service=", "'service_ms':")
                        .replace(' ', ',');
        return status(boot, uptimeMs, parts[0], fields, "null");
    }

    private static TesterCommand start(String id) {
        return new TesterCommand.Envelope(id, 0, "b", 106_000).start(Procedure.LOAD_TEST, "A", Params.NONE);
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            the same run, days on                  | bulk run=1 age=9 | b | 999000000 | 998898000 | float run=1 age=998900009 | RUNNING
            it has ended                           | load run=1 age=9 | b | 110000 | 8000 | cooldown            | ENDED
            a later run                            | load run=1 age=9 | b | 110000 | 8000 | rest run=2 age=7999 | REPLACED
            one of the same name after a reboot    | load run=1 age=9 | c |   7000 | 8000 | rest run=1 age=3000 | REPLACED
            begun unseen just before the press     | idle             | b | 110000 | 8000 | load run=1 age=8000 | RUNNING
            the same, in a status that was delayed | idle             | b | 103000 | 9000 | load run=1 age=1500 | RUNNING
            begun unseen just after it             | idle             | b | 110000 | 8000 | load run=1 age=7999 | REPLACED
            rebooted and begun before the press    | idle             | c |   9000 | 8000 | load run=1 age=8500 | RUNNING
            a delayed status from before the press | idle             | b | 101000 | 9000 | idle                | NO_NEWS
            an uptime that has wrapped             | load run=1 age=9 | b |     50 | 8000 | idle                | ENDED
            a name is enough                       | load run=1       | b | 110000 | 8000 | load run=1          | RUNNING
            and so is another name                 | load run=1       | b | 110000 | 8000 | load run=2          | REPLACED
            no names                               | load             | b | 110000 | 8000 | load                | PROBABLY_RUNNING
            no names, and a reboot                 | load             | c |   7000 | 8000 | load                | REPLACED
            no age, and not seen before            | idle             | b | 110000 | 8000 | load run=1          | UNKNOWN_RUN
            a service that waits   | load run=1 age=9 step=1 | b | 110000 | 8000 | cooldown step=2 service=10009             | RUNNING
            a service's next step  | load run=1 age=9 step=1 | b | 190000 | 88000 | bulk run=2 age=900 step=2 service=90009  | RUNNING
            a later service        | load run=1 age=9 step=1 | b | 190000 | 88000 | bulk run=3 age=900 step=2 service=70000  | REPLACED
            a next step of no age  | load run=1 age=9 step=1 | b | 190000 | 88000 | bulk run=2 age=900 step=2                | PROBABLY_RUNNING
            the same step again    | bulk run=2 age=9 step=2 | b | 190000 | 88000 | bulk run=4 age=900 step=2                | REPLACED
            a service after a test | load run=1 age=9        | b | 190000 | 88000 | bulk run=3 age=900 step=2                | REPLACED
            """)
    void aStatusShowsWhetherTheRunIsStillOn(
            String name, String seen, String boot, long uptimeMs, long sincePressMs, String now, Finding finding)
            throws Exception {
        StopAim aim = StopAim.at(0, status("b", 100_000, seen), 2_000, List.of());

        assertThat(aim.find(status(boot, uptimeMs, now), sincePressMs)).isEqualTo(finding);
        assertThat(aim.find(TesterStatus.OFFLINE, sincePressMs)).isEqualTo(Finding.NO_NEWS);
    }

    /** The starts expire at 106 s. */
    @ParameterizedTest
    @CsvSource({
        "s1,s1,accepted,103000,RUNNING",
        "s1 s2,s2,busy,103000,RUNNING",
        "s1,s1,accepted,106001,REPLACED",
        "s1,s1,cooling,103000,REPLACED",
        "s1,s9,accepted,103000,REPLACED"
    })
    void aStartThatWasOnItsWayIsStoppedThoughItBeginsAfterThePress(
            String starts, String answered, String result, long begunMs, Finding finding) throws Exception {
        StopAim aim = StopAim.at(
                0,
                status("b", 100_000, "idle"),
                2_000,
                Stream.of(starts.split(" ", -1)).map(StopAimTest::start).toList());
        String run = "'run':{'name':'1','t_ms':" + (110_000 - begunMs) + "}";

        assertThat(aim.find(
                        status("b", 110_000, "load", run, "{'command':'" + answered + "','result':'" + result + "'}"),
                        8_000))
                .isEqualTo(finding);
        assertThat(aim.find(status("b", 106_000, "idle"), 4_000)).isEqualTo(Finding.NO_NEWS);
        assertThat(aim.find(status("b", 106_001, "idle"), 4_001)).isEqualTo(Finding.ENDED);
    }

    @Test
    void theCommandIsTheOneThatTheFirmwareIsTestedWith() throws Exception {
        StopAim aim = StopAim.at(0, status("9f3c51d2", 81_000, "idle"), 900, List.of(start("c-41")));

        assertThat(new String(Wire.write(aim.command("c-43")), UTF_8))
                .isEqualTo(Files.readString(Path.of("examples/command-stop-aimed.json"))
                        .strip());
    }
}
