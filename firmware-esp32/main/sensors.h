/* Reads the chosen board's converters. */
#ifndef SENSORS_H
#define SENSORS_H

#include "board.h"

void sensors_init(void);
void sensors_read(cb_inputs *inputs);

#endif
