/* Which resistors a load test closes: by the rated CCA if that is known, else by eight classes. */
#ifndef CB_LOAD_CLASS_H
#define CB_LOAD_CLASS_H

#include "board.h"
#include "request.h"

typedef struct {
    uint8_t number; /* 0 if the load is no class's: the tester then gives no pass or fail */
    uint8_t resistors;
    int32_t pass_mV;
    uint8_t second_resistors; /* of the lighter level that ends the load; 0 for none */
} cb_load_class;

/* False if the battery is too small for one resistor, or the board lacks the class's resistors. */
bool cb_load_class_for(const cb_request *request, uint8_t resistors_fitted, cb_load_class *out);

#endif
