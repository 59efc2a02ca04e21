package org.cellbench.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.cellbench.cli.postgres.Database;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandLineTest {
    @TempDir
    Path scratch;

    @ParameterizedTest
    @CsvSource({"demo,--http-port,--mqtt-port", "up,--mqtt-port,--http-port"})
    void aTakenPortGetsOneClearLine(String command, String taken, String other) throws Exception {
        try (ServerSocket holder = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            assertThat(Program.cellbench(scratch, command, taken, holder.getLocalPort(), other, 0)
                            .failsWithOneLine())
                    .contains("port " + holder.getLocalPort() + " is already in use", taken);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            dance                                                | dance
            replay missing.csv --battery A                       | missing.csv: no such file
            replay volts.csv --battery A                         | no current column
            simulate load-test --chemistry li-ion --out x.csv    | lead-acid
            simulate load-test --soc 20 --out x.csv              | --soc must be from 0 to 1
            edge                                                 | --service
            edge --service http://127.0.0.1:1                    | token
            serve --http-port 0 --database-url postgres://db/x   | jdbc:postgresql://
            """)
    void badInputGetsOneLineThatNamesTheCause(String command, String cause) throws Exception {
        Files.writeString(scratch.resolve("volts.csv"), "time,voltage\n0,12\n");

        assertThat(Program.cellbench(scratch, (Object[]) command.split(" ", -1)).failsWithOneLine())
                .contains(cause);
    }

    @Test
    void upSimulatesNothingAndItsFolderIsNeverADemos() throws Exception {
        Path data = scratch.resolve("shop");
        try (Program up = Program.cellbench(scratch, "up", "--data", data, "--http-port", 0, "--mqtt-port", 0)
                .awaitReady()) {
            Api api = Program.api(data);

            assertThat(up.output()).contains(api.url());
            assertThat(api.items("/batteries")).isEmpty();
            assertThat(api.items("/testers"))
                    .singleElement()
                    .matches(tester -> !tester.path("simulated").asBoolean());
            await().atMost(Api.PATIENCE)
                    .until(() -> api.items("/edges").get(0).path("online").asBoolean());
        }
        assertThat(Program.cellbench(scratch, "demo", "--data", data, "--http-port", 0, "--mqtt-port", 0)
                        .failsWithOneLine())
                .contains("a real workshop");
    }

    @Test
    void serveJoinsAnOutsideDatabaseWithoutAddingASignIn() throws Exception {
        Database database = TestService.DATABASE;
        Workshop shop = new Workshop();
        Path data = scratch.resolve("second");
        List<String> command = List.of(
                Program.ROOT.resolve("cellbench").toString(),
                "serve",
                "--data",
                data.toString(),
                "--http-port",
                "0",
                "--database-url",
                database.url(),
                "--database-user",
                database.user());

        try (Program serve = new Program(scratch, Map.of("CELLBENCH_DATABASE_PASSWORD", database.password()), command)
                .awaitReady()) {
            assertThat(serve.output()).contains("the one that you set");
            assertThat(Program.api(data)
                            .as(TestService.API.token())
                            .get("/testers/" + shop.tester)
                            .status())
                    .isEqualTo(200);
            assertThat(data.resolve("postgres")).doesNotExist();
        }
    }
}
