/* What arrives: connects, commands and acknowledgements. */
#include "json_reader.h"
#include "link.h"

#include <string.h>

/* A start that claims a longer life than this is taken for a mistake. */
#define LONGEST_COMMAND_LIFE_MS 30000U

void cb_link_connected(cb_tester *tester) {
    cb_outbox_resend_all(&tester->outbox);
    tester->status_due_ms = tester->uptime_ms;
}

static bool already_seen(const cb_tester *tester, const char *id) {
    for (size_t i = 0; i < CB_REMEMBERED_COMMANDS; i++) {
        if (strcmp(tester->commands[i], id) == 0) {
            return true;
        }
    }
    return false;
}

static bool is_live(const cb_tester *tester, cb_json command) {
    uint64_t expires_ms = 0;
    return cb_json_is_text(cb_json_member(command, "boot"), tester->boot) &&
           cb_json_read_uint(cb_json_member(command, "expires_uptime_ms"), &expires_ms) &&
           tester->uptime_ms <= expires_ms &&
           expires_ms - tester->uptime_ms <= LONGEST_COMMAND_LIFE_MS;
}

static cb_reply start(cb_tester *tester, cb_json command, cb_request *request) {
    if (!is_live(tester, command)) {
        return CB_REPLY_EXPIRED;
    }
    if (!cb_json_is_text(cb_json_member(command, "procedure"), "load_test")) {
        return CB_REPLY_UNSUPPORTED;
    }
    const cb_json battery = cb_json_member(command, "battery");
    if (battery.length > 0 &&
        !cb_json_read_text(battery, request->battery, sizeof request->battery)) {
        return CB_REPLY_MALFORMED;
    }
    const cb_json params = cb_json_member(command, "params");
    uint64_t rated_mAh = 0;
    if (!cb_json_read_uint(cb_json_member(params, "rated_mah"), &rated_mAh) ||
        rated_mAh > UINT32_MAX) {
        return CB_REPLY_MALFORMED;
    }
    request->rated_mAh = (uint32_t)rated_mAh;
    request->charged_recently = cb_json_is_true(cb_json_member(params, "charged_recently"));
    return cb_tester_start(tester, request);
}

static cb_reply obey(cb_tester *tester, cb_json command, cb_request *request) {
    const cb_json channel = cb_json_member(command, "channel");
    uint64_t number = 0;
    if (channel.length > 0 && (!cb_json_read_uint(channel, &number) || number != 0)) {
        return CB_REPLY_UNSUPPORTED;
    }
    const cb_json type = cb_json_member(command, "type");
    if (cb_json_is_text(type, "stop")) {
        /* Opening a load is safe however late the order comes. */
        cb_tester_stop(tester);
        return CB_REPLY_ACCEPTED;
    }
    return cb_json_is_text(type, "start") ? start(tester, command, request) : CB_REPLY_UNSUPPORTED;
}

void cb_link_receive_command(cb_tester *tester, const char *json, size_t length) {
    const cb_json command = {json, length};
    cb_request request = {.rated_mAh = 0};
    if (!cb_json_read_text(cb_json_member(command, "id"), request.command,
                           sizeof request.command) ||
        request.command[0] == '\0' || already_seen(tester, request.command)) {
        return;
    }
    tester->newest_command = (uint8_t)((tester->newest_command + 1) % CB_REMEMBERED_COMMANDS);
    memcpy(tester->commands[tester->newest_command], request.command, sizeof request.command);
    tester->reply = obey(tester, command, &request);
    tester->status_due_ms = tester->uptime_ms;
}

void cb_link_receive_ack(cb_tester *tester, const char *json, size_t length) {
    const cb_json ack = {json, length};
    uint64_t seq = 0;
    if (cb_json_is_text(cb_json_member(ack, "boot"), tester->boot) &&
        cb_json_read_uint(cb_json_member(ack, "seq"), &seq)) {
        cb_outbox_acknowledge(&tester->outbox, seq, tester->uptime_ms);
    }
}
