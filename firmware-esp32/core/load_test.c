#include "load_test.h"

static void enter(cb_load_test *test, cb_phase phase, uint64_t ends_ms, uint64_t uptime_ms) {
    if (test->phase == CB_PHASE_LOAD) {
        test->cool_at_ms = uptime_ms + CB_COOLDOWN_MS;
    }
    test->phase = phase;
    test->phase_ends_ms = phase == CB_PHASE_COOLDOWN ? test->cool_at_ms : ends_ms;
    test->next_sample_ms = uptime_ms + CB_SAMPLE_MS;
}

static cb_tone finish(cb_load_test *test, cb_outcome outcome, cb_reason reason,
                      uint64_t uptime_ms) {
    cb_recorder_end(&test->recorder, (cb_end_body){outcome, reason, test->verdict});
    enter(test, test->phase == CB_PHASE_REST ? CB_PHASE_IDLE : CB_PHASE_COOLDOWN, 0, uptime_ms);
    switch (outcome) {
    case CB_OUTCOME_COMPLETED:
        return CB_TONE_DONE;
    case CB_OUTCOME_STOPPED:
        return CB_TONE_ACCEPTED;
    default:
        return CB_TONE_FAULT;
    }
}

/* The last reading of a phase is always kept: it is the one that the verdict rests on. */
static bool sample(cb_load_test *test, const cb_readings *readings, bool last, uint64_t uptime_ms) {
    if (!last && uptime_ms < test->next_sample_ms) {
        return false;
    }
    cb_recorder_sample(&test->recorder, test->phase, readings, uptime_ms);
    while (test->next_sample_ms <= uptime_ms) {
        test->next_sample_ms += CB_SAMPLE_MS;
    }
    return true;
}

static cb_tone step_rest(cb_load_test *test, const cb_readings *readings, uint64_t uptime_ms) {
    const bool over = uptime_ms >= test->phase_ends_ms;
    if (sample(test, readings, over || test->stop_requested, uptime_ms)) {
        test->rest_sum_mV += readings->voltage_mV;
        test->rest_samples++;
    }
    if (test->stop_requested) {
        return finish(test, CB_OUTCOME_STOPPED, CB_REASON_STOP_REQUESTED, uptime_ms);
    }
    if (!over) {
        return CB_TONE_NONE;
    }
    /* A refusal comes after the rest, so that the service has a voltage to give advice from. */
    const int32_t rest_mV = (int32_t)(test->rest_sum_mV / test->rest_samples);
    const cb_reason refusal = cb_safety_check_start(readings, rest_mV);
    if (refusal != CB_REASON_NONE) {
        return finish(test, CB_OUTCOME_REFUSED, refusal, uptime_ms);
    }
    enter(test, CB_PHASE_LOAD, uptime_ms + CB_LOAD_MS, uptime_ms);
    return CB_TONE_NONE;
}

static cb_tone step_load(cb_load_test *test, const cb_readings *readings, uint64_t uptime_ms) {
    const cb_reason fault = cb_safety_check_load(readings);
    const bool over = uptime_ms >= test->phase_ends_ms;
    sample(test, readings, over || test->stop_requested || fault != CB_REASON_NONE, uptime_ms);
    if (fault != CB_REASON_NONE) {
        return finish(test, CB_OUTCOME_FAULT, fault, uptime_ms);
    }
    if (test->stop_requested) {
        return finish(test, CB_OUTCOME_STOPPED, CB_REASON_STOP_REQUESTED, uptime_ms);
    }
    if (over) {
        if (test->load_class.number != 0) {
            const bool passed = readings->voltage_mV >= test->load_class.pass_mV;
            test->verdict = passed ? CB_VERDICT_PASS : CB_VERDICT_FAIL;
        }
        enter(test, CB_PHASE_RECOVERY, uptime_ms + CB_RECOVERY_MS, uptime_ms);
    }
    return CB_TONE_NONE;
}

/* The measurement is whole by now, so a stop only cuts the recording short. */
static cb_tone step_recovery(cb_load_test *test, const cb_readings *readings, uint64_t uptime_ms) {
    const bool over = uptime_ms >= test->phase_ends_ms || test->stop_requested;
    sample(test, readings, over, uptime_ms);
    return over ? finish(test, CB_OUTCOME_COMPLETED, CB_REASON_NONE, uptime_ms) : CB_TONE_NONE;
}

void cb_load_test_begin(cb_load_test *test, uint32_t run, const cb_start_body *start) {
    test->stop_requested = false;
    test->load_class = start->load_class;
    test->rest_sum_mV = 0;
    test->rest_samples = 0;
    test->verdict = CB_VERDICT_NONE;
    enter(test, CB_PHASE_REST, start->uptime_ms + CB_REST_MS, start->uptime_ms);
    test->next_sample_ms = start->uptime_ms;
    cb_recorder_start(&test->recorder, run, start);
}

void cb_load_test_stop(cb_load_test *test) {
    test->stop_requested = true;
}

cb_tone cb_load_test_step(cb_load_test *test, const cb_readings *readings, uint64_t uptime_ms) {
    switch (test->phase) {
    case CB_PHASE_REST:
        return step_rest(test, readings, uptime_ms);
    case CB_PHASE_LOAD:
        return step_load(test, readings, uptime_ms);
    case CB_PHASE_RECOVERY:
        return step_recovery(test, readings, uptime_ms);
    case CB_PHASE_COOLDOWN:
        if (uptime_ms >= test->phase_ends_ms) {
            enter(test, CB_PHASE_IDLE, 0, uptime_ms);
        }
        break;
    case CB_PHASE_IDLE:
        break;
    }
    return CB_TONE_NONE;
}

uint8_t cb_load_test_resistors(const cb_load_test *test) {
    return test->phase == CB_PHASE_LOAD ? test->load_class.resistors : 0;
}

bool cb_load_test_needs_fan(const cb_load_test *test, uint64_t uptime_ms) {
    return test->phase == CB_PHASE_LOAD || uptime_ms < test->cool_at_ms;
}
