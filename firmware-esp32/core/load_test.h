/* The relay load test on one channel: rest, load, recovery, and the rest of the cool-down. */
#ifndef CB_LOAD_TEST_H
#define CB_LOAD_TEST_H

#include "buzzer.h"
#include "recorder.h"

#define CB_SAMPLE_MS 100U
#define CB_REST_MS 1000U
#define CB_LOAD_MS 15000U
#define CB_RECOVERY_MS 5000U
/* Counted from the moment the load opens, so it includes the recovery. */
#define CB_COOLDOWN_MS 45000U

/* Full groups of samples, a part group for each of three phases, the start and the end. */
#define CB_LOAD_TEST_MESSAGES \
    ((CB_REST_MS + CB_LOAD_MS + CB_RECOVERY_MS) / CB_SAMPLE_MS / CB_SAMPLES_PER_MESSAGE + 3 + 2)

typedef struct {
    cb_phase phase;
    uint64_t phase_ends_ms;
    uint64_t cool_at_ms;
    uint64_t next_sample_ms;
    bool stop_requested;
    cb_load_class load_class;
    int64_t rest_sum_mV;
    int32_t rest_samples;
    cb_verdict verdict;
    cb_recorder recorder;
} cb_load_test;

/* Only from CB_PHASE_IDLE. */
void cb_load_test_begin(cb_load_test *test, uint32_t run, const cb_start_body *start);

/* Takes effect in the next step. It does not shorten the cool-down. */
void cb_load_test_stop(cb_load_test *test);

/* Returns the tone to play, if this step ended the run. */
cb_tone cb_load_test_step(cb_load_test *test, const cb_readings *readings, uint64_t uptime_ms);

uint8_t cb_load_test_resistors(const cb_load_test *test);
bool cb_load_test_needs_fan(const cb_load_test *test, uint64_t uptime_ms);

#endif
