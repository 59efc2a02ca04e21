/* Carries parcels between the exchange and the tester's four topics. */
#ifndef MQTT_LINK_H
#define MQTT_LINK_H

#include "esp_err.h"
#include "provision.h"

#include <stdbool.h>

esp_err_t mqtt_link_start(const cb_network_settings *settings);

#endif
