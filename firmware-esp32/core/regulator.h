/*
 * The cascade controller of every regulated charger. A voltage loop asks for a current; the smaller
 * of that and the set current goes to a current loop. The discharger uses the current loop alone.
 */
#ifndef CB_REGULATOR_H
#define CB_REGULATOR_H

#include "board.h"

/* Currents are magnitudes. All zero is a soft start. */
typedef struct {
    float voltage_integral_mA;
    float asked_mA;
    float command_mA;
    /* The set current, falling no faster than the real one can. */
    float ceiling_mA;
} cb_regulator;

/* Each returns the drive. With a set_mV of 0, no voltage is held. */
uint16_t cb_regulator_charge(cb_regulator *regulator, int32_t set_mV, int32_t set_mA,
                             const cb_readings *readings, uint32_t step_ms);
uint16_t cb_regulator_discharge(cb_regulator *regulator, int32_t set_mA,
                                const cb_readings *readings, uint32_t step_ms);

#endif
