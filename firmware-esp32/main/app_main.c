#include "bootloader_random.h"
#include "control.h"
#include "esp_random.h"
#include "exchange.h"
#include "network.h"
#include "outputs.h"
#include "provisioning.h"

void app_main(void) {
    outputs_init();

    /* With the radio off, esp_random needs this to be random. It borrows the ADC, so goes first. */
    bootloader_random_enable();
    const uint32_t boot_random = esp_random();
    bootloader_random_disable();

    exchange_init();
    control_start(boot_random);

    const cb_network_settings *settings = provisioning_start();
    if (settings != NULL) {
        network_start(settings);
    }
}
