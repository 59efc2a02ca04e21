#include "check.h"
#include "rig.h"

#include <stdio.h>
#include <string.h>

static char payload[CB_PAYLOAD_BYTES + 1];

/* The same files that the Java tests read. */
static const char *example(const char *name) {
    static char text[CB_PAYLOAD_BYTES];
    char path[128];
    (void)snprintf(path, sizeof path, "../protocol/examples/%s.json", name);
    text[0] = '\0';
    FILE *file = fopen(path, "r");
    CHECK(file != NULL);
    if (file != NULL) {
        CHECK(fgets(text, sizeof text, file) != NULL);
        (void)fclose(file);
    }
    text[strcspn(text, "\n")] = '\0';
    return text;
}

static const char *next(size_t (*source)(cb_tester *, char *)) {
    payload[source(&rig.tester, payload)] = '\0';
    return payload;
}

static void command(const char *json) {
    rig_deliver(cb_link_receive_command, json, strlen(json));
}

static void ack(const char *json) {
    rig_deliver(cb_link_receive_ack, json, strlen(json));
}

/* A start that is valid until 86 s of uptime; fields replace the ones of the same name. */
static void start_with(const char *fields) {
    char json[CB_PAYLOAD_BYTES];
    (void)snprintf(
        json, sizeof json,
        "{\"id\":\"x\",\"type\":\"start\",\"boot\":\"9f3c51d2\",\"procedure\":\"load_test\","
        "\"expires_uptime_ms\":86000,\"params\":{\"rated_mah\":60000},%s}",
        fields);
    command(json);
}

static uint32_t send_all(void) {
    uint32_t sent = 0;
    while (cb_link_next_message(&rig.tester, payload) > 0) {
        sent++;
    }
    return sent;
}

static void speaks_the_example_messages(void) {
    rig_power_up(81200);
    command(example("command-start"));
    CHECK(strcmp(next(cb_link_next_status), example("status")) == 0);
    CHECK(strcmp(next(cb_link_next_message), example("start")) == 0);

    const cb_samples_body samples = {
        CB_PHASE_LOAD, 2, {{1100, 12010, -126000, 250}, {1200, 11990, -125800, CB_NO_TEMP}}};
    rig.tester.test.recorder.pending = samples;
    cb_recorder_end(&rig.tester.test.recorder, (cb_end_body){.verdict = CB_VERDICT_PASS});
    CHECK(strcmp(next(cb_link_next_message), example("samples")) == 0);
    CHECK(strcmp(next(cb_link_next_message), example("end")) == 0);

    rig.tester.outbox.slots[3].body.end =
        (cb_end_body){CB_OUTCOME_REFUSED, CB_REASON_VOLTAGE_LOW, CB_VERDICT_NONE};
    rig.tester.outbox.unsent_seq = 3;
    CHECK(strcmp(next(cb_link_next_message), example("end-refused")) == 0);

    ack(example("ack"));
    CHECK_EQUAL(cb_outbox_count(&rig.tester.outbox), 0);
}

static void a_stop_command_opens_the_load(void) {
    rig_power_up(81200);
    command(example("command-start"));
    rig_run(3000);
    CHECK_EQUAL(rig.outputs.load_resistors, 2);
    command(example("command-stop"));
    rig_step(RIG_STEP_MS);
    CHECK_EQUAL(rig.outputs.load_resistors, 0);
}

static void a_start_closes_no_relay_unless_it_is_live_and_understood(void) {
    static const struct {
        const char *fields;
        cb_reply reply;
    } table[] = {
        {"\"new\":[{\"a\":\"}\\\"\"},1.5e3]", CB_REPLY_ACCEPTED},
        {" \"expires_uptime_ms\" : 81200 ", CB_REPLY_ACCEPTED},
        {"\"expires_uptime_ms\":81199", CB_REPLY_EXPIRED},
        {"\"expires_uptime_ms\":111201", CB_REPLY_EXPIRED},
        {"\"expires_uptime_ms\":\"86000\"", CB_REPLY_EXPIRED},
        {"\"boot\":\"00000000\"", CB_REPLY_EXPIRED},
        {"\"procedure\":\"charge\"", CB_REPLY_UNSUPPORTED},
        {"\"type\":\"dance\"", CB_REPLY_UNSUPPORTED},
        {"\"channel\":1", CB_REPLY_UNSUPPORTED},
        {"\"params\":{}", CB_REPLY_MALFORMED},
        {"\"params\":{\"rated_mah\":-60000}", CB_REPLY_MALFORMED},
        {"\"params\":{\"rated_mah\":4295027296}", CB_REPLY_MALFORMED},
        {"\"battery\":\"a\\u0000b\"", CB_REPLY_MALFORMED},
        {"\"battery\":\"\\ud83d\"", CB_REPLY_MALFORMED},
        {"\"battery\":\"12345678901234567890123456789012345678901234567890123456789012345\"",
         CB_REPLY_MALFORMED},
    };
    for (size_t i = 0; i < sizeof table / sizeof table[0]; i++) {
        rig_power_up(81200);
        start_with(table[i].fields);
        rig_run(2000);
        CHECK_EQUAL(rig.tester.reply, table[i].reply);
        CHECK_EQUAL(rig.loaded_ms > 0, table[i].reply == CB_REPLY_ACCEPTED);
    }
}

static void a_command_cut_short_does_nothing(void) {
    const char *json = example("command-start");
    for (size_t length = 0; length < strlen(json); length++) {
        rig_power_up(81200);
        rig_deliver(cb_link_receive_command, json, length);
        CHECK_EQUAL(rig.tester.test.phase, CB_PHASE_IDLE);
    }
}

static void a_repeated_start_does_not_undo_a_stop(void) {
    rig_power_up(81200);
    command(example("command-start"));
    command(example("command-stop"));
    rig_run(100);
    command(example("command-start"));
    rig_run(3000);
    CHECK_EQUAL(rig.loaded_ms, 0);
}

static void a_tag_in_any_script_comes_back_whole(void) {
    rig_power_up(81200);
    start_with("\"battery\":\"Ж\\u00e7\\u20AC\\ud83d\\ude9a \\\"a\\\\b\\/\"");
    CHECK(strstr(next(cb_link_next_message), "\"battery\":\"Жç€🚚 \\\"a\\\\b/\"") != NULL);
}

static void the_longest_messages_fit_the_payload(void) {
    rig_power_up(UINT32_MAX);
    cb_tester_set_clock(&rig.tester, INT64_MAX);
    cb_request request = {.rated_mAh = UINT32_MAX};
    memset(request.battery, '"', CB_TAG_BYTES);
    memset(request.command, '"', CB_ID_BYTES);
    rig.at_rest = (cb_readings){INT32_MIN, INT32_MIN, -32767, true, false};
    cb_tester_start(&rig.tester, &request);
    rig_run(2000);
    CHECK_EQUAL(send_all(), 4);
}

static void messages_stay_until_their_own_boot_is_acknowledged(void) {
    rig_power_up(0);
    rig_start(60000);
    rig_run(22000);
    CHECK_EQUAL(send_all(), 24);
    ack("{\"boot\":\"00000000\",\"seq\":10}");
    ack("{\"boot\":\"9f3c51d2\",\"seq\":25}");
    CHECK_EQUAL(cb_outbox_count(&rig.tester.outbox), 24);
    ack("{\"boot\":\"9f3c51d2\",\"seq\":10}");
    ack("{\"boot\":\"9f3c51d2\",\"seq\":4}");
    CHECK_EQUAL(cb_outbox_count(&rig.tester.outbox), 14);
}

static void unacknowledged_messages_go_again_after_5_s_or_a_reconnect(void) {
    rig_power_up(0);
    rig_start(60000);
    rig_run(22000);
    send_all();
    ack("{\"boot\":\"9f3c51d2\",\"seq\":20}");
    rig_run(4990);
    CHECK_EQUAL(send_all(), 0);
    rig_run(10);
    CHECK(strstr(next(cb_link_next_message), "\"seq\":21,") != NULL);
    CHECK_EQUAL(send_all(), 3);
    cb_link_connected(&rig.tester);
    CHECK_EQUAL(send_all(), 4);
}

static void offline_it_keeps_ten_tests_then_refuses_rather_than_lose_one(void) {
    rig_power_up(0);
    for (int run = 0; run < 10; run++) {
        CHECK_EQUAL(rig_start(60000), CB_REPLY_ACCEPTED);
        rig_run(62000);
    }
    CHECK_EQUAL(rig_start(60000), CB_REPLY_OUTBOX_FULL);
    CHECK(strstr(next(cb_link_next_message), "\"seq\":1,") != NULL);
    CHECK_EQUAL(send_all(), CB_OUTBOX_WINDOW - 1);
    ack("{\"boot\":\"9f3c51d2\",\"seq\":32}");
    CHECK_EQUAL(rig_start(60000), CB_REPLY_ACCEPTED);
}

static void status_comes_once_a_second_and_at_once_when_the_phase_changes(void) {
    rig_power_up(0);
    CHECK(strstr(next(cb_link_next_status), "\"idle\"") != NULL);
    rig_run(990);
    CHECK_EQUAL(cb_link_next_status(&rig.tester, payload), 0);
    rig_run(10);
    CHECK(cb_link_next_status(&rig.tester, payload) > 0);
    rig_start(60000);
    rig_run(500);
    CHECK(strstr(next(cb_link_next_status), "\"rest\",\"remaining_ms\":500,") != NULL);
    rig_run(500);
    CHECK(strstr(next(cb_link_next_status), "\"load\",\"remaining_ms\":15000,") != NULL);
}

void link_tests(void) {
    RUN(speaks_the_example_messages);
    RUN(a_stop_command_opens_the_load);
    RUN(a_start_closes_no_relay_unless_it_is_live_and_understood);
    RUN(a_command_cut_short_does_nothing);
    RUN(a_repeated_start_does_not_undo_a_stop);
    RUN(a_tag_in_any_script_comes_back_whole);
    RUN(the_longest_messages_fit_the_payload);
    RUN(messages_stay_until_their_own_boot_is_acknowledged);
    RUN(unacknowledged_messages_go_again_after_5_s_or_a_reconnect);
    RUN(offline_it_keeps_ten_tests_then_refuses_rather_than_lose_one);
    RUN(status_comes_once_a_second_and_at_once_when_the_phase_changes);
}
