#include "thinning.h"

#include "numbers.h"

#define FULL_RATE_MS 2000U
#define TELLING_DC 5

static bool differs(const cb_channel_spec *spec, cb_sample from, cb_sample to) {
    return cb_abs(to.voltage_mV - from.voltage_mV) >
               spec->noise_mV + cb_abs(from.voltage_mV) / 1000 ||
           cb_abs(to.current_mA - from.current_mA) > spec->noise_mA + cb_abs(from.current_mA) / 50;
}

void cb_thinning_expect_step(cb_thinning *thinning, uint32_t t_ms) {
    thinning->full_rate_until_ms = t_ms + FULL_RATE_MS;
}

int cb_thinning_take(cb_thinning *thinning, const cb_channel_spec *spec, cb_sample sample,
                     bool must_keep, cb_sample out[2]) {
    const cb_sample kept = thinning->kept;
    const cb_sample previous = thinning->previous;
    int count = 0;
    if (differs(spec, previous, sample)) {
        cb_thinning_expect_step(thinning, sample.t_ms);
    }
    const bool at_step = sample.t_ms <= thinning->full_rate_until_ms;
    /* Without the sample before it, a step would be drawn, and integrated, as a long ramp. */
    if (at_step && previous.t_ms != kept.t_ms) {
        out[count++] = previous;
    }
    if (must_keep || at_step || differs(spec, kept, sample) ||
        cb_abs(sample.temp_dC - kept.temp_dC) > TELLING_DC ||
        sample.t_ms - kept.t_ms >= CB_LONGEST_GAP_MS) {
        out[count++] = sample;
        thinning->kept = sample;
    }
    thinning->previous = sample;
    return count;
}
