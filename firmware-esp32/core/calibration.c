#include "calibration.h"

#include "numbers.h"

#include <math.h>

#define UNITY_PPM 1000000
/* A larger correction is a typing error, and would move every safety limit with it. */
#define LARGEST_ERROR_PERCENT 15

static const struct {
    int32_t smallest_span;
    int32_t largest_offset;
} bounds[CB_QUANTITIES] = {
    [CB_QUANTITY_VOLTAGE] = {1000, 1000},
    [CB_QUANTITY_CURRENT] = {200, 2000},
};

int32_t cb_correct(cb_correction correction, int32_t raw) {
    return correction.gain_ppm == 0
               ? raw
               : (int32_t)((int64_t)raw * correction.gain_ppm / UNITY_PPM + correction.offset);
}

cb_reply cb_calibration_point(const cb_channel_spec *spec, cb_quantity quantity,
                              const cb_meter *raw, int32_t reference, cb_point *point) {
    const bool voltage = quantity == CB_QUANTITY_VOLTAGE;
    const float slow = voltage ? raw->slow_mV : raw->slow_mA;
    const float quick = voltage ? raw->quick_mV : raw->quick_mA;
    const int32_t noise = voltage ? spec->noise_mV : spec->noise_mA;
    if (fabsf(quick - slow) > (float)noise) {
        return CB_REPLY_UNSTEADY;
    }
    const int32_t reading = (int32_t)lroundf(slow);
    /* The noisier a sensor, the larger the offset that it is believed to have. */
    const int64_t believable = cb_abs(reading) * LARGEST_ERROR_PERCENT / 100 + (int64_t)15 * noise;
    if (cb_abs((int64_t)reference - reading) > believable) {
        return CB_REPLY_IMPLAUSIBLE;
    }
    *point = (cb_point){reading, reference};
    return CB_REPLY_ACCEPTED;
}

cb_reply cb_calibration_fit(cb_quantity quantity, cb_point low, cb_point high,
                            cb_correction *correction) {
    const int32_t span = high.raw - low.raw;
    if (cb_abs(span) < bounds[quantity].smallest_span) {
        return CB_REPLY_IMPLAUSIBLE;
    }
    const int64_t gain_ppm = ((int64_t)high.reference - low.reference) * UNITY_PPM / span;
    const int64_t offset = low.reference - low.raw * gain_ppm / UNITY_PPM;
    if (cb_abs(gain_ppm - UNITY_PPM) > (int64_t)UNITY_PPM / 100 * LARGEST_ERROR_PERCENT ||
        cb_abs(offset) > bounds[quantity].largest_offset) {
        return CB_REPLY_IMPLAUSIBLE;
    }
    *correction = (cb_correction){(int32_t)gain_ppm, (int32_t)offset};
    return CB_REPLY_ACCEPTED;
}
