/* Listens on the USB serial port for `cellbench provision`, and keeps its line in NVS. */
#ifndef PROVISIONING_H
#define PROVISIONING_H

#include "provision.h"

/* Returns the stored settings, or NULL if there are none yet. */
const cb_network_settings *provisioning_start(void);

#endif
