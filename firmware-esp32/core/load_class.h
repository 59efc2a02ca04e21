/* The eight battery classes of the relay load test. */
#ifndef CB_LOAD_CLASS_H
#define CB_LOAD_CLASS_H

#include "board.h"

typedef struct {
    uint8_t number; /* 0 above the largest class: the tester then gives no pass or fail */
    uint8_t resistors;
    int32_t pass_mV;
} cb_load_class;

/* False if the battery is too small for one resistor, or the board lacks the class's resistors. */
bool cb_load_class_for(int32_t rated_mAh, uint8_t resistors_fitted, cb_load_class *out);

#endif
