#include "safety.h"

#define START_MIN_MV 12200
#define START_MAX_MV 13800
#define TOO_HOT_DC 500
#define REVERSED_BELOW_MV (-500)
#define NO_BATTERY_BELOW_MV 1000

static cb_reason check_sensors_and_heat(const cb_readings *readings) {
    if (readings->saturated) {
        return CB_REASON_SENSOR_SATURATED;
    }
    if (!readings->temp_valid) {
        return CB_REASON_TEMP_SENSOR;
    }
    return readings->temp_dC >= TOO_HOT_DC ? CB_REASON_TOO_HOT : CB_REASON_NONE;
}

cb_reason cb_safety_check_start(const cb_readings *readings, int32_t rest_mV) {
    if (readings->voltage_mV < REVERSED_BELOW_MV) {
        return CB_REASON_REVERSED;
    }
    if (readings->voltage_mV < NO_BATTERY_BELOW_MV) {
        return CB_REASON_NO_BATTERY;
    }
    const cb_reason reason = check_sensors_and_heat(readings);
    if (reason != CB_REASON_NONE) {
        return reason;
    }
    if (rest_mV > START_MAX_MV) {
        return CB_REASON_VOLTAGE_HIGH;
    }
    return rest_mV < START_MIN_MV ? CB_REASON_VOLTAGE_LOW : CB_REASON_NONE;
}

cb_reason cb_safety_check_load(const cb_readings *readings) {
    /* A clamp that fell off must not be put back onto a closed load: it would arc. */
    if (readings->voltage_mV < NO_BATTERY_BELOW_MV) {
        return CB_REASON_CONTACT_LOST;
    }
    return check_sensors_and_heat(readings);
}

const char *cb_reason_name(cb_reason reason) {
    static const char *const names[] = {
        [CB_REASON_NONE] = "",
        [CB_REASON_STOP_REQUESTED] = "stop_requested",
        [CB_REASON_REVERSED] = "reversed",
        [CB_REASON_NO_BATTERY] = "no_battery",
        [CB_REASON_SENSOR_SATURATED] = "sensor_saturated",
        [CB_REASON_TEMP_SENSOR] = "temp_sensor",
        [CB_REASON_TOO_HOT] = "too_hot",
        [CB_REASON_VOLTAGE_HIGH] = "voltage_high",
        [CB_REASON_VOLTAGE_LOW] = "voltage_low",
        [CB_REASON_CONTACT_LOST] = "contact_lost",
    };
    return names[reason];
}
