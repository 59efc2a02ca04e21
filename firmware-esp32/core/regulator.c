#include "regulator.h"

#include <math.h>

/* In shares of the set current for each share of the set voltage, so one tuning fits every size. */
#define VOLTAGE_GAIN 30.0F
#define VOLTAGE_GAIN_PER_S 10.0F
/* Lets the voltage loop rest a little above the set current, where noise cannot dent it. */
#define VOLTAGE_LOOP_HEADROOM 1.1F
/* Integral only: no overshoot with a power stage that lags by up to 40 ms. */
#define CURRENT_GAIN_PER_S 6.0F
/* However wrong the current sensor is, the stage is never told to give much more than is set. */
#define COMMAND_HEADROOM 1.3F
#define COMMAND_HEADROOM_MA 150.0F
#define CEILING_FALL_PER_S 2.0F
/* A late step must not kick the loops. */
#define LONGEST_STEP_MS 20U

static float clamped(float value, float low, float high) {
    if (value > high) {
        value = high;
    }
    return value < low ? low : value;
}

static float seconds(uint32_t step_ms) {
    return (float)(step_ms < LONGEST_STEP_MS ? step_ms : LONGEST_STEP_MS) / 1000;
}

/* Anti-windup: the integral never holds more than the output could use. */
static float voltage_loop(cb_regulator *regulator, float error, float set_mA, float step_s) {
    const float proportional_mA = VOLTAGE_GAIN * error * set_mA;
    const float room_mA = VOLTAGE_LOOP_HEADROOM * set_mA - (error > 0 ? proportional_mA : 0);
    regulator->voltage_integral_mA = clamped(
        regulator->voltage_integral_mA + VOLTAGE_GAIN_PER_S * error * set_mA * step_s, 0, room_mA);
    return clamped(proportional_mA + regulator->voltage_integral_mA, 0, set_mA);
}

/* Returns the command as a share of full_mA, which is what full drive should give. */
static float current_loop(cb_regulator *regulator, float set_mA, float measured_mA, float full_mA,
                          float step_s) {
    const float fallen_mA = regulator->ceiling_mA * (1 - CEILING_FALL_PER_S * step_s);
    regulator->ceiling_mA = set_mA > fallen_mA ? set_mA : fallen_mA;
    const float most_mA =
        clamped(COMMAND_HEADROOM * regulator->ceiling_mA + COMMAND_HEADROOM_MA, 0, full_mA);
    const float error_mA = regulator->asked_mA - measured_mA;
    regulator->command_mA =
        clamped(regulator->command_mA + CURRENT_GAIN_PER_S * error_mA * step_s, 0, most_mA);
    return full_mA > 0 ? regulator->command_mA / full_mA : 0;
}

uint16_t cb_regulator_charge(cb_regulator *regulator, int32_t set_mV, int32_t set_mA,
                             const cb_readings *readings, uint32_t step_ms) {
    const float step_s = seconds(step_ms);
    regulator->asked_mA = (float)set_mA;
    if (set_mV > 0) {
        const float error = 1 - (float)readings->voltage_mV / (float)set_mV;
        regulator->asked_mA = voltage_loop(regulator, error, (float)set_mA, step_s);
    }
    return (uint16_t)(CB_FULL_DRIVE * current_loop(regulator, (float)set_mA,
                                                   (float)readings->current_mA,
                                                   CB_CHARGER_FULL_SCALE_MA, step_s));
}

/* A buck converter into a resistor draws I = D² V / R. */
uint16_t cb_regulator_discharge(cb_regulator *regulator, int32_t set_mA,
                                const cb_readings *readings, uint32_t step_ms) {
    regulator->asked_mA = (float)set_mA;
    const float full_mA = (float)readings->voltage_mV * 1000 / CB_DISCHARGE_RESISTOR_MOHM;
    return (uint16_t)(CB_FULL_DRIVE *
                      sqrtf(current_loop(regulator, (float)set_mA, -(float)readings->current_mA,
                                         full_mA, seconds(step_ms))));
}
