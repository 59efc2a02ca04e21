#include "thinning.h"

#include "numbers.h"

#define FULL_RATE_MS 2000U
#define TELLING_DC 5
#define SET_CURRENT_TO_NOISE 40

cb_thinning cb_thinning_begin(const cb_channel_spec *spec, int32_t set_mA) {
    return (cb_thinning){.noise_mV = spec->noise_mV,
                         .noise_mA = spec->noise_mA + set_mA / SET_CURRENT_TO_NOISE,
                         .full_rate_until_ms = FULL_RATE_MS};
}

static bool differs(const cb_thinning *thinning, cb_sample from, cb_sample to) {
    return cb_abs(to.voltage_mV - from.voltage_mV) >
               thinning->noise_mV + cb_abs(from.voltage_mV) / 1000 ||
           cb_abs(to.current_mA - from.current_mA) >
               thinning->noise_mA + cb_abs(from.current_mA) / 100;
}

void cb_thinning_expect_step(cb_thinning *thinning, uint32_t t_ms) {
    thinning->full_rate_until_ms = t_ms + FULL_RATE_MS;
}

void cb_thinning_expect_current(cb_thinning *thinning, int32_t from_mA, int32_t to_mA,
                                uint32_t t_ms) {
    thinning->noise_mA += to_mA / SET_CURRENT_TO_NOISE - from_mA / SET_CURRENT_TO_NOISE;
    cb_thinning_expect_step(thinning, t_ms);
}

int cb_thinning_take(cb_thinning *thinning, cb_sample sample, bool must_keep, cb_sample out[2]) {
    const cb_sample kept = thinning->kept;
    const cb_sample previous = thinning->previous;
    int count = 0;
    if (differs(thinning, previous, sample)) {
        cb_thinning_expect_step(thinning, sample.t_ms);
    }
    const bool at_step = sample.t_ms <= thinning->full_rate_until_ms;
    /* Without the sample before it, a step would be drawn, and integrated, as a long ramp. */
    if (at_step && previous.t_ms != kept.t_ms) {
        out[count++] = previous;
    }
    if (must_keep || at_step || differs(thinning, kept, sample) ||
        cb_abs(sample.temp_dC - kept.temp_dC) > TELLING_DC ||
        sample.t_ms - kept.t_ms >= CB_LONGEST_GAP_MS) {
        out[count++] = sample;
        thinning->kept = sample;
    }
    thinning->previous = sample;
    return count;
}
