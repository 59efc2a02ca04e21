/* What the core knows of the hardware: what is fitted, what is read, what is driven. */
#ifndef CB_BOARD_H
#define CB_BOARD_H

#include <stdbool.h>
#include <stdint.h>

#define CB_LOAD_RESISTOR_MOHM 165
#define CB_MAX_RESISTORS 4

typedef struct {
    uint8_t resistors_fitted;
    /* Without a load current sensor the core reports V / R, and says so. */
    bool measures_current;
} cb_board;

typedef struct {
    int32_t voltage_mV; /* negative when the clamps are reversed */
    int32_t current_mA; /* positive charges */
    int16_t temp_dC;
    bool temp_valid; /* false when the NTC is open or shorted */
    bool saturated;  /* a converter is at the end of its range */
} cb_readings;

/* All zero is the safe state. */
typedef struct {
    uint8_t load_resistors;
    bool fan;
    bool buzzer;
    bool led;
} cb_outputs;

#endif
