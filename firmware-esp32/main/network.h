/* Wi-Fi, the clock and MQTT. Each keeps trying by itself; none of it is needed for a run. */
#ifndef NETWORK_H
#define NETWORK_H

#include "provision.h"

/* The settings must stay where they are. */
void network_start(const cb_network_settings *settings);

#endif
