/* The I²C bus of the converters and the front panel. Only the control task uses it. */
#ifndef BUS_H
#define BUS_H

#include "driver/i2c_master.h"

/* Short, so that a stuck bus delays a control step rather than stopping it. */
#define BUS_TIMEOUT_MS 3

void bus_init(void);
bool bus_has(uint8_t address);
i2c_master_dev_handle_t bus_device(uint8_t address);

#endif
