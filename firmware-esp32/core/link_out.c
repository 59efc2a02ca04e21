/* What leaves: up messages and the status, as JSON. */
#include "json_writer.h"
#include "link.h"

#define STATUS_PERIOD_MS 1000U

static const char *const phase_names[] = {
    [CB_PHASE_IDLE] = "idle",         [CB_PHASE_REST] = "rest",         [CB_PHASE_LOAD] = "load",
    [CB_PHASE_RECOVERY] = "recovery", [CB_PHASE_COOLDOWN] = "cooldown",
};

static const char *const outcome_names[] = {
    [CB_OUTCOME_COMPLETED] = "completed",
    [CB_OUTCOME_STOPPED] = "stopped",
    [CB_OUTCOME_REFUSED] = "refused",
    [CB_OUTCOME_FAULT] = "fault",
};

static const char *const verdict_names[] = {
    [CB_VERDICT_NONE] = "",
    [CB_VERDICT_PASS] = "pass",
    [CB_VERDICT_FAIL] = "fail",
};

static const char *const type_names[] = {
    [CB_MESSAGE_START] = "start",
    [CB_MESSAGE_SAMPLES] = "samples",
    [CB_MESSAGE_END] = "end",
};

static const char *const reply_names[] = {
    [CB_REPLY_ACCEPTED] = "accepted",
    [CB_REPLY_BUSY] = "busy",
    [CB_REPLY_COOLING] = "cooling",
    [CB_REPLY_OUTBOX_FULL] = "outbox_full",
    [CB_REPLY_UNSUPPORTED_RATING] = "unsupported_rating",
    [CB_REPLY_UNSUPPORTED] = "unsupported",
    [CB_REPLY_EXPIRED] = "expired",
    [CB_REPLY_MALFORMED] = "malformed",
};

static void write_unless_empty(cb_json_writer *json, const char *key, const char *text) {
    if (text[0] != '\0') {
        cb_json_write_text(json, key, text);
    }
}

static void write_start(cb_json_writer *json, const cb_start_body *start) {
    cb_json_write_int(json, "channel", 0);
    cb_json_write_text(json, "procedure", "load_test");
    cb_json_write_int(json, "uptime_ms", (int64_t)start->uptime_ms);
    if (start->unix_ms != 0) {
        cb_json_write_int(json, "unix_ms", (int64_t)start->unix_ms);
    }
    write_unless_empty(json, "battery", start->request.battery);
    write_unless_empty(json, "command", start->request.command);
    cb_json_open(json, "params", '{');
    cb_json_write_int(json, "rated_mah", start->request.rated_mAh);
    if (start->load_class.number != 0) {
        cb_json_write_int(json, "class", start->load_class.number);
    }
    cb_json_write_int(json, "resistors", start->load_class.resistors);
    cb_json_write_bool(json, "current_measured", start->current_measured);
    cb_json_write_bool(json, "charged_recently", start->request.charged_recently);
    cb_json_close(json, '}');
}

static void write_samples(cb_json_writer *json, const cb_samples_body *body) {
    enum { TIME, VOLTAGE, CURRENT, TEMP, COLUMNS };
    static const char *const keys[COLUMNS] = {"t_ms", "mv", "ma", "temp_dc"};
    cb_json_write_text(json, "phase", phase_names[body->phase]);
    for (int column = 0; column < COLUMNS; column++) {
        cb_json_open(json, keys[column], '[');
        for (uint8_t i = 0; i < body->count; i++) {
            const cb_sample *s = &body->samples[i];
            const int64_t values[COLUMNS] = {s->t_ms, s->voltage_mV, s->current_mA, s->temp_dC};
            if (column == TEMP && s->temp_dC == CB_NO_TEMP) {
                cb_json_write_null(json, NULL);
            } else {
                cb_json_write_int(json, NULL, values[column]);
            }
        }
        cb_json_close(json, ']');
    }
}

static void write_end(cb_json_writer *json, const cb_end_body *end) {
    cb_json_write_text(json, "outcome", outcome_names[end->outcome]);
    write_unless_empty(json, "reason", cb_reason_name(end->reason));
    write_unless_empty(json, "tester_verdict", verdict_names[end->verdict]);
}

static cb_json_writer open_payload(char out[CB_PAYLOAD_BYTES]) {
    cb_json_writer json = {.capacity = CB_PAYLOAD_BYTES};
    json.out = out;
    cb_json_open(&json, NULL, '{');
    return json;
}

size_t cb_link_next_message(cb_tester *tester, char out[CB_PAYLOAD_BYTES]) {
    const cb_message *message = cb_outbox_next(&tester->outbox, tester->uptime_ms);
    if (message == NULL) {
        return 0;
    }
    cb_json_writer json = open_payload(out);
    cb_json_write_text(&json, "boot", tester->boot);
    cb_json_write_int(&json, "seq", message->seq);
    cb_json_write_text(&json, "type", type_names[message->type]);
    cb_json_write_quoted_int(&json, "run", message->run);
    switch (message->type) {
    case CB_MESSAGE_START:
        write_start(&json, &message->body.start);
        break;
    case CB_MESSAGE_SAMPLES:
        write_samples(&json, &message->body.samples);
        break;
    case CB_MESSAGE_END:
        write_end(&json, &message->body.end);
        break;
    }
    cb_json_close(&json, '}');
    return cb_json_finish(&json);
}

static void write_channel(cb_json_writer *json, const cb_tester *tester) {
    cb_json_open(json, NULL, '{');
    cb_json_write_int(json, "channel", 0);
    cb_json_write_text(json, "phase", phase_names[tester->test.phase]);
    if (tester->test.phase_ends_ms >= tester->uptime_ms && tester->test.phase != CB_PHASE_IDLE) {
        cb_json_write_int(json, "remaining_ms",
                          (int64_t)(tester->test.phase_ends_ms - tester->uptime_ms));
    }
    cb_json_write_int(json, "mv", tester->latest.voltage_mV);
    cb_json_write_int(json, "ma", tester->latest.current_mA);
    if (tester->latest.temp_valid) {
        cb_json_write_int(json, "temp_dc", tester->latest.temp_dC);
    }
    cb_json_close(json, '}');
}

size_t cb_link_next_status(cb_tester *tester, char out[CB_PAYLOAD_BYTES]) {
    if (tester->uptime_ms < tester->status_due_ms) {
        return 0;
    }
    tester->status_due_ms = tester->uptime_ms + STATUS_PERIOD_MS;
    cb_json_writer json = open_payload(out);
    cb_json_write_bool(&json, "online", true);
    cb_json_write_text(&json, "boot", tester->boot);
    cb_json_write_int(&json, "uptime_ms", (int64_t)tester->uptime_ms);
    cb_json_open(&json, "channels", '[');
    write_channel(&json, tester);
    cb_json_close(&json, ']');
    cb_json_open(&json, "outbox", '{');
    cb_json_write_text(&json, "boot", tester->boot);
    cb_json_write_int(&json, "oldest_seq", tester->outbox.oldest_seq);
    cb_json_write_int(&json, "count", cb_outbox_count(&tester->outbox));
    cb_json_close(&json, '}');
    const char *command = tester->commands[tester->newest_command];
    if (command[0] != '\0') {
        cb_json_open(&json, "reply", '{');
        cb_json_write_text(&json, "command", command);
        cb_json_write_text(&json, "result", reply_names[tester->reply]);
        cb_json_close(&json, '}');
    }
    cb_json_close(&json, '}');
    return cb_json_finish(&json);
}
