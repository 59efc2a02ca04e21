#include "recorder.h"

static void add(const cb_recorder *recorder, cb_message message) {
    message.run = recorder->run;
    (void)cb_outbox_add(recorder->outbox, &message);
}

static void flush(cb_recorder *recorder) {
    if (recorder->pending.count > 0) {
        add(recorder, (cb_message){.type = CB_MESSAGE_SAMPLES, .body.samples = recorder->pending});
        recorder->pending.count = 0;
    }
}

void cb_recorder_start(cb_recorder *recorder, uint32_t run, const cb_start_body *start) {
    recorder->run = run;
    recorder->started_ms = start->uptime_ms;
    add(recorder, (cb_message){.type = CB_MESSAGE_START, .body.start = *start});
}

void cb_recorder_sample(cb_recorder *recorder, cb_phase phase, const cb_readings *readings,
                        uint64_t uptime_ms) {
    cb_samples_body *pending = &recorder->pending;
    if (pending->phase != phase) {
        flush(recorder);
        pending->phase = phase;
    }
    pending->samples[pending->count++] = (cb_sample){
        .t_ms = (uint32_t)(uptime_ms - recorder->started_ms),
        .voltage_mV = readings->voltage_mV,
        .current_mA = readings->current_mA,
        .temp_dC = (int16_t)(readings->temp_valid ? readings->temp_dC : CB_NO_TEMP),
    };
    if (pending->count == CB_SAMPLES_PER_MESSAGE) {
        flush(recorder);
    }
}

void cb_recorder_end(cb_recorder *recorder, cb_end_body end) {
    flush(recorder);
    add(recorder, (cb_message){.type = CB_MESSAGE_END, .body.end = end});
}
