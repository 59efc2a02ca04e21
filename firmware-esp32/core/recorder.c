#include "recorder.h"

/* How long a long run's sample may wait in RAM for others to share its slot. */
#define WATCHED_WAIT_MS 2000U
#define UNWATCHED_WAIT_MS 120000U
/* R0 shows only in the moment after a switch, and a few noisy readings of that are not enough. */
#define QUICK_SAMPLE_MS 20U
#define QUICK_FOR_MS 1000U

uint32_t cb_recorder_messages_kept(const cb_plan *plan) {
    const uint32_t quick = plan->has_sharp_edges ? QUICK_FOR_MS / QUICK_SAMPLE_MS : 0;
    uint32_t messages = 2;
    for (uint8_t i = 0; i < plan->stage_count && !plan->is_long; i++) {
        messages += (plan->stages[i].limit_ms / CB_SAMPLE_MS + quick) / CB_SAMPLES_PER_MESSAGE + 1;
    }
    return messages;
}

static void add(const cb_recorder *recorder, cb_message message) {
    message.run = recorder->run;
    message.channel = recorder->channel;
    cb_outbox_add(recorder->outbox, &message);
}

static void flush(cb_recorder *recorder) {
    if (recorder->pending.count > 0) {
        add(recorder, (cb_message){.type = CB_MESSAGE_SAMPLES,
                                   .expendable = recorder->is_long,
                                   .body.samples = recorder->pending});
        recorder->pending.count = 0;
    }
}

static void keep(cb_recorder *recorder, cb_phase phase, cb_sample sample) {
    cb_samples_body *pending = &recorder->pending;
    if (pending->phase != phase) {
        flush(recorder);
        pending->phase = phase;
    }
    pending->samples[pending->count++] = sample;
    if (pending->count == CB_SAMPLES_PER_MESSAGE) {
        flush(recorder);
    }
}

static void keep_thinned(cb_recorder *recorder, cb_phase phase, cb_sample sample, bool last) {
    sample.voltage_mV = (int32_t)(recorder->sum_mV / recorder->summed);
    sample.current_mA = (int32_t)(recorder->sum_mA / recorder->summed);
    cb_sample chosen[2];
    const int count = cb_thinning_take(&recorder->thinning, sample, last, chosen);
    for (int i = 0; i < count; i++) {
        keep(recorder, phase, chosen[i]);
    }
    if (last) {
        cb_thinning_expect_step(&recorder->thinning, sample.t_ms);
    }
    const uint32_t wait_ms = recorder->outbox->is_backed_up ? UNWATCHED_WAIT_MS : WATCHED_WAIT_MS;
    if (sample.t_ms - recorder->pending.samples[0].t_ms >= wait_ms) {
        flush(recorder);
    }
}

void cb_recorder_start(cb_recorder *recorder, uint32_t run, const cb_plan *plan,
                       const cb_start_body *start) {
    *recorder =
        (cb_recorder){recorder->outbox,
                      recorder->spec,
                      recorder->channel,
                      run,
                      plan->is_long,
                      plan->has_sharp_edges,
                      .thinning = cb_thinning_begin(recorder->spec, start->request.current_mA)};
    add(recorder, (cb_message){.type = CB_MESSAGE_START, .body.start = *start});
}

void cb_recorder_take(cb_recorder *recorder, cb_phase phase, const cb_readings *readings, bool last,
                      uint32_t t_ms) {
    recorder->sum_mV += readings->voltage_mV;
    recorder->sum_mA += readings->current_mA;
    recorder->summed++;
    if (!last && t_ms < recorder->next_sample_ms) {
        return;
    }
    const cb_sample sample = {t_ms, readings->voltage_mV, readings->current_mA,
                              (int16_t)(readings->temp_valid ? readings->temp_dC : CB_NO_TEMP)};
    if (recorder->is_long) {
        keep_thinned(recorder, phase, sample, last);
    } else {
        keep(recorder, phase, sample);
    }
    recorder->sum_mV = 0;
    recorder->sum_mA = 0;
    recorder->summed = 0;
    if (last && recorder->has_sharp_edges) {
        recorder->quick_until_ms = t_ms + QUICK_FOR_MS;
    }
    const uint32_t period_ms = t_ms < recorder->quick_until_ms ? QUICK_SAMPLE_MS : CB_SAMPLE_MS;
    /* Each phase counts its own samples from its beginning. */
    const uint32_t late_ms = last ? 0 : (t_ms - recorder->next_sample_ms) % period_ms;
    recorder->next_sample_ms = t_ms - late_ms + period_ms;
}

void cb_recorder_end(cb_recorder *recorder, cb_end_body end) {
    flush(recorder);
    add(recorder, (cb_message){.type = CB_MESSAGE_END, .body.end = end});
}
