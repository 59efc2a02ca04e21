/* Seeded random use and abuse, with the invariants checked at every step. */
#include "check.h"
#include "rig.h"

#include <inttypes.h>
#include <stdio.h>

#define LONGEST_STEP_MS 50U

static uint64_t state;

static uint32_t below(uint32_t bound) {
    state = state * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)(state >> 33) % bound;
}

static void send_start_perhaps_damaged(void) {
    char json[CB_PAYLOAD_BYTES];
    const int length = snprintf(
        json, sizeof json,
        "{\"id\":\"%" PRIu32 "\",\"type\":\"start\",\"boot\":\"9f3c51d2\",\"battery\":\"\\u00e7\","
        "\"procedure\":\"load_test\",\"expires_uptime_ms\":%" PRIu64
        ",\"params\":{\"rated_mah\":%" PRIu32 "}}",
        below(1000), rig.tester.uptime_ms + 1000, below(100000));
    for (uint32_t damage = below(4); damage > 0; damage--) {
        json[below((uint32_t)length)] =
            (char)(below(2) == 0 ? below(256) : (uint32_t) "\"\\{}[],:"[below(8)]);
    }
    rig_deliver(cb_link_receive_command, json, (size_t)length);
}

static void disturb(void) {
    const uint32_t event = below(2000);
    if (event < 100) {
        send_start_perhaps_damaged();
    } else if (event == 100) {
        cb_tester_stop(&rig.tester);
    } else if (event < 105) {
        rig.under_load.temp_dC = (int16_t)below(560);
        rig.at_rest.voltage_mV = 12000 + (int32_t)below(2000);
    }
}

/* Acknowledges all that waits; checks that each run is a start, samples and an end. */
static void drain(bool *run_open) {
    cb_outbox *outbox = &rig.tester.outbox;
    while (cb_outbox_count(outbox) > 0) {
        const cb_message_type type = rig_message(outbox->oldest_seq)->type;
        CHECK_EQUAL(*run_open, type != CB_MESSAGE_START);
        *run_open = type != CB_MESSAGE_END;
        cb_outbox_acknowledge(outbox, outbox->oldest_seq, rig.tester.uptime_ms);
    }
}

static uint32_t run_with_seed(uint64_t seed) {
    state = seed;
    rig_power_up(UINT32_MAX - below(600000));
    uint32_t closed_ms = 0;
    uint32_t open_ms = CB_COOLDOWN_MS;
    uint32_t loads = 0;
    bool run_open = false;
    for (int step = 0; step < 60000; step++) {
        disturb();
        const bool was_closed = rig.outputs.load_resistors > 0;
        const uint32_t step_ms = 1 + below(LONGEST_STEP_MS);
        rig_step(step_ms);
        const bool closed = rig.outputs.load_resistors > 0;
        closed_ms = was_closed ? closed_ms + step_ms : 0;
        open_ms = was_closed ? 0 : open_ms + step_ms;
        CHECK(closed_ms < 15000 + LONGEST_STEP_MS);
        CHECK(!(closed && was_closed && rig.under_load.temp_dC >= 500));
        CHECK(!(closed && !was_closed && open_ms < 45000));
        CHECK_EQUAL(rig.outputs.fan, closed || open_ms < 45000);
        loads += closed && !was_closed;
        if (below(40000) == 0) {
            drain(&run_open);
        }
    }
    drain(&run_open);
    return loads;
}

static void random_commands_never_overrun_a_load_skip_a_cooldown_or_lose_a_message(void) {
    uint32_t loads = 0;
    for (uint64_t seed = 1; seed <= 20; seed++) {
        loads += run_with_seed(seed);
    }
    CHECK(loads > 100);
}

void random_tests(void) {
    RUN(random_commands_never_overrun_a_load_skip_a_cooldown_or_lose_a_message);
}
