/* Two-point calibration of one sensor against a multimeter. Values are in mV or mA. */
#ifndef CB_CALIBRATION_H
#define CB_CALIBRATION_H

#include "meter.h"
#include "words.h"

/* A gain of 0 stands for a sensor that was never calibrated. */
typedef struct {
    int32_t gain_ppm;
    int32_t offset;
} cb_correction;

typedef struct {
    int32_t raw;
    int32_t reference;
} cb_point;

int32_t cb_correct(cb_correction correction, int32_t raw);
/* Pairs what the multimeter shows with the uncorrected readings in raw, if they are steady. */
cb_reply cb_calibration_point(const cb_channel_spec *spec, cb_quantity quantity,
                              const cb_meter *raw, int32_t reference, cb_point *point);
/* Refuses points too close together, and a correction that no working sensor needs. */
cb_reply cb_calibration_fit(cb_quantity quantity, cb_point low, cb_point high,
                            cb_correction *correction);

#endif
