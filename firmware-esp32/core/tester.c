#include "tester.h"

#include <string.h>

#define LED_PERIOD_MS 1000U
#define LED_ON_MS 100U

void cb_tester_init(cb_tester *tester, cb_board board, uint32_t boot_random, uint32_t now_ms) {
    memset(tester, 0, sizeof *tester);
    tester->board = board;
    tester->counter_ms = now_ms;
    tester->uptime_ms = now_ms;
    for (int i = CB_BOOT_CHARS - 1; i >= 0; i--) {
        tester->boot[i] = "0123456789abcdef"[boot_random % 16];
        boot_random /= 16;
    }
    cb_outbox_init(&tester->outbox);
    tester->test.recorder.outbox = &tester->outbox;
}

cb_outputs cb_tester_step(cb_tester *tester, const cb_readings *readings, uint32_t now_ms) {
    /* The only place that sees the counter wrap; all other times have 64 bits. */
    tester->uptime_ms += (uint32_t)(now_ms - tester->counter_ms);
    tester->counter_ms = now_ms;
    const uint64_t uptime_ms = tester->uptime_ms;

    tester->latest = *readings;
    if (!tester->board.measures_current) {
        const int64_t closed = cb_load_test_resistors(&tester->test);
        tester->latest.current_mA =
            (int32_t)(-closed * readings->voltage_mV * 1000 / CB_LOAD_RESISTOR_MOHM);
    }

    const cb_phase before = tester->test.phase;
    const cb_tone tone = cb_load_test_step(&tester->test, &tester->latest, uptime_ms);
    if (tone != CB_TONE_NONE) {
        cb_buzzer_play(&tester->buzzer, tone, uptime_ms);
    }
    if (tester->test.phase != before) {
        tester->status_due_ms = uptime_ms;
    }
    return (cb_outputs){
        .load_resistors = cb_load_test_resistors(&tester->test),
        .fan = cb_load_test_needs_fan(&tester->test, uptime_ms),
        .buzzer = cb_buzzer_is_on(&tester->buzzer, uptime_ms),
        .led = uptime_ms % LED_PERIOD_MS < LED_ON_MS,
    };
}

static cb_reply try_start(cb_tester *tester, const cb_request *request) {
    if (tester->test.phase != CB_PHASE_IDLE) {
        return tester->test.phase == CB_PHASE_COOLDOWN ? CB_REPLY_COOLING : CB_REPLY_BUSY;
    }
    const uint64_t unix_at_boot_ms = tester->unix_at_boot_ms;
    cb_start_body start = {
        .request = *request,
        .uptime_ms = tester->uptime_ms,
        .unix_ms = unix_at_boot_ms == 0 ? 0 : unix_at_boot_ms + tester->uptime_ms,
        .current_measured = tester->board.measures_current,
    };
    if (!cb_load_class_for(request->rated_mAh, &tester->board, &start.load_class)) {
        return CB_REPLY_UNSUPPORTED_RATING;
    }
    /* Better no test than one whose measurements could not be kept. */
    if (cb_outbox_count(&tester->outbox) + CB_LOAD_TEST_MESSAGES > CB_OUTBOX_SLOTS) {
        return CB_REPLY_OUTBOX_FULL;
    }
    cb_load_test_begin(&tester->test, ++tester->runs, &start);
    return CB_REPLY_ACCEPTED;
}

cb_reply cb_tester_start(cb_tester *tester, const cb_request *request) {
    const cb_reply reply = try_start(tester, request);
    const cb_tone tone = reply == CB_REPLY_ACCEPTED ? CB_TONE_ACCEPTED : CB_TONE_FAULT;
    cb_buzzer_play(&tester->buzzer, tone, tester->uptime_ms);
    tester->status_due_ms = tester->uptime_ms;
    return reply;
}

void cb_tester_stop(cb_tester *tester) {
    cb_load_test_stop(&tester->test);
}

void cb_tester_set_clock(cb_tester *tester, uint64_t unix_ms) {
    tester->unix_at_boot_ms = unix_ms > tester->uptime_ms ? unix_ms - tester->uptime_ms : 0;
}
