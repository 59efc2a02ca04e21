#include "rig.h"

#include <stdlib.h>
#include <string.h>

test_rig rig;

void rig_power_up(uint32_t now_ms) {
    memset(&rig, 0, sizeof rig);
    rig.now_ms = now_ms;
    rig.at_rest = (cb_readings){12700, 0, 250, true, false};
    rig.under_load = (cb_readings){11300, -126000, 250, true, false};
    cb_tester_init(&rig.tester, (cb_board){4, true}, 0x9f3c51d2U, now_ms);
    rig_step(0);
}

void rig_step(uint32_t step_ms) {
    const cb_outputs before = rig.outputs;
    const bool loaded = before.load_resistors > 0;
    rig.now_ms += step_ms;
    rig.loaded_ms += loaded ? step_ms : 0;
    rig.fan_ms += before.fan ? step_ms : 0;
    rig.outputs = cb_tester_step(&rig.tester, loaded ? &rig.under_load : &rig.at_rest, rig.now_ms);
    rig.beeps += rig.outputs.buzzer && !before.buzzer;
    rig.led_beats += rig.outputs.led && !before.led;
}

void rig_run(uint32_t duration_ms) {
    for (uint32_t ms = 0; ms < duration_ms; ms += RIG_STEP_MS) {
        rig_step(RIG_STEP_MS);
    }
}

cb_reply rig_start(uint32_t rated_mAh) {
    const cb_request request = {.rated_mAh = rated_mAh};
    return cb_tester_start(&rig.tester, &request);
}

void rig_deliver(void (*receive)(cb_tester *, const char *, size_t), const char *json,
                 size_t length) {
    char *copy = malloc(length > 0 ? length : 1);
    if (copy == NULL) {
        abort();
    }
    memcpy(copy, json, length);
    receive(&rig.tester, copy, length);
    free(copy);
}

const cb_message *rig_message(uint32_t seq) {
    return &rig.tester.outbox.slots[seq % CB_OUTBOX_SLOTS];
}

const cb_message *rig_last_message(void) {
    return rig_message(rig.tester.outbox.next_seq - 1);
}
