/* Turns one run into messages: a start, samples in groups, an end. */
#ifndef CB_RECORDER_H
#define CB_RECORDER_H

#include "outbox.h"

/* The caller makes sure, before it starts a run, that the outbox has room for all of it. */
typedef struct {
    cb_outbox *outbox;
    uint32_t run;
    uint64_t started_ms;
    cb_samples_body pending;
} cb_recorder;

void cb_recorder_start(cb_recorder *recorder, uint32_t run, const cb_start_body *start);
void cb_recorder_sample(cb_recorder *recorder, cb_phase phase, const cb_readings *readings,
                        uint64_t uptime_ms);
void cb_recorder_end(cb_recorder *recorder, cb_end_body end);

#endif
