/* A channel's readings over time: steady values to decide by, and the charge that has passed. */
#ifndef CB_METER_H
#define CB_METER_H

#include "board.h"

/* Quick values lag by 0.2 s, and slow ones by 2 s. */
typedef struct {
    float quick_mV;
    float quick_mA;
    float slow_mV;
    float slow_mA;
    float slow_dC;
    int64_t passed_mAms;
    int64_t passed_mWms;
} cb_meter;

/* Forgets the past, and starts from these readings. */
void cb_meter_reset(cb_meter *meter, const cb_readings *readings);
/* A sensor's offset is not charge, so nothing is counted while the output is off. */
void cb_meter_take(cb_meter *meter, const cb_readings *readings, bool output_on, uint32_t step_ms);
int32_t cb_meter_mAh(const cb_meter *meter);
int32_t cb_meter_mWh(const cb_meter *meter);

#endif
