/* The limits that keep a load from closing, or open it. They hold whatever a command asks. */
#ifndef CB_SAFETY_H
#define CB_SAFETY_H

#include "board.h"

typedef enum {
    CB_REASON_NONE,
    CB_REASON_STOP_REQUESTED,
    CB_REASON_REVERSED,
    CB_REASON_NO_BATTERY,
    CB_REASON_SENSOR_SATURATED,
    CB_REASON_TEMP_SENSOR,
    CB_REASON_TOO_HOT,
    CB_REASON_VOLTAGE_HIGH,
    CB_REASON_VOLTAGE_LOW,
    CB_REASON_CONTACT_LOST
} cb_reason;

/* Why the load may not close on a battery that rests at rest_mV, or CB_REASON_NONE. */
cb_reason cb_safety_check_start(const cb_readings *readings, int32_t rest_mV);

/* Why the load must open now, or CB_REASON_NONE. */
cb_reason cb_safety_check_load(const cb_readings *readings);

const char *cb_reason_name(cb_reason reason);

#endif
