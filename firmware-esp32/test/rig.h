/* A tester on a bench whose battery the test sets by hand. */
#ifndef CB_RIG_H
#define CB_RIG_H

#include "link.h"

#define RIG_STEP_MS 10U

typedef struct {
    cb_tester tester;
    cb_readings at_rest;
    cb_readings under_load;
    cb_outputs outputs;
    uint32_t now_ms;
    uint32_t loaded_ms;
    uint32_t fan_ms;
    uint32_t beeps;
    uint32_t led_beats;
} test_rig;

extern test_rig rig;

/* Boot 9f3c51d2, four resistors, and a good battery at 25 °C. */
void rig_power_up(uint32_t now_ms);
void rig_step(uint32_t step_ms);
void rig_run(uint32_t duration_ms);
cb_reply rig_start(uint32_t rated_mAh);

/* Delivers a copy without a terminator, so that ASan sees any read past its end. */
void rig_deliver(void (*receive)(cb_tester *, const char *, size_t), const char *json,
                 size_t length);

const cb_message *rig_message(uint32_t seq);
const cb_message *rig_last_message(void);

#endif
