#include "provisioning.h"

#include "driver/uart.h"
#include "esp_log.h"
#include "esp_system.h"
#include "exchange.h"
#include "freertos/task.h"
#include "nvs_flash.h"

#include <string.h>

#define NAMESPACE "cellbench"
#define KEY "provision"
#define PORT UART_NUM_0
#define RECEIVE_BUFFER_BYTES 4096
#define LISTENER_PRIORITY 2
#define LISTENER_STACK_BYTES 4096

static const char *const TAG = "provisioning";
static char line[CB_PROVISION_LINE_BYTES];

static bool store(size_t length) {
    nvs_handle_t storage;
    if (nvs_open(NAMESPACE, NVS_READWRITE, &storage) != ESP_OK) {
        return false;
    }
    const bool stored =
        nvs_set_blob(storage, KEY, line, length) == ESP_OK && nvs_commit(storage) == ESP_OK;
    nvs_close(storage);
    return stored;
}

static void take_line(size_t length) {
    static cb_network_settings offered;
    cb_provision_result result = cb_provision_read(line, length, &offered);
    if (result == CB_PROVISION_OK && !atomic_load(&exchange.tester_idle)) {
        result = CB_PROVISION_BUSY;
    } else if (result == CB_PROVISION_OK && !store(length)) {
        result = CB_PROVISION_NOT_STORED;
    }
    const char *answer = cb_provision_answer(result);
    uart_write_bytes(PORT, answer, strlen(answer));
    if (result == CB_PROVISION_OK) {
        uart_wait_tx_done(PORT, pdMS_TO_TICKS(500));
        /* A restart leaves the GPIOs as they are, so not under a run that began this instant. */
        while (!atomic_load(&exchange.tester_idle)) {
            vTaskDelay(pdMS_TO_TICKS(100));
        }
        esp_restart();
    }
}

static void listen_for_lines(void *unused) {
    (void)unused;
    size_t length = 0;
    for (;;) {
        char next = 0;
        if (uart_read_bytes(PORT, &next, 1, portMAX_DELAY) != 1) {
            continue;
        }
        if (next == '\n' || next == '\r') {
            take_line(length);
            length = 0;
        } else if (length < sizeof line) {
            line[length++] = next;
        }
    }
}

static bool load(cb_network_settings *settings) {
    nvs_handle_t storage;
    if (nvs_open(NAMESPACE, NVS_READONLY, &storage) != ESP_OK) {
        return false;
    }
    size_t length = sizeof line;
    const bool loaded = nvs_get_blob(storage, KEY, line, &length) == ESP_OK &&
                        cb_provision_read(line, length, settings) == CB_PROVISION_OK;
    nvs_close(storage);
    return loaded;
}

const cb_network_settings *provisioning_start(void) {
    static cb_network_settings settings;
    const esp_err_t opened = nvs_flash_init();
    /* Left by another firmware. Measurements and calibration are in a partition of their own. */
    if (opened == ESP_ERR_NVS_NO_FREE_PAGES || opened == ESP_ERR_NVS_NEW_VERSION_FOUND) {
        ESP_ERROR_CHECK_WITHOUT_ABORT(nvs_flash_erase());
        ESP_ERROR_CHECK_WITHOUT_ABORT(nvs_flash_init());
    }
    const bool loaded = load(&settings);
    if (!loaded) {
        ESP_LOGW(TAG, "No network is set. Run: cellbench provision");
    }
    ESP_ERROR_CHECK(uart_driver_install(PORT, RECEIVE_BUFFER_BYTES, 0, 0, NULL, 0));
    const BaseType_t created = xTaskCreatePinnedToCore(
        listen_for_lines, "provisioning", LISTENER_STACK_BYTES, NULL, LISTENER_PRIORITY, NULL, 0);
    ESP_ERROR_CHECK(created == pdPASS ? ESP_OK : ESP_ERR_NO_MEM);
    return loaded ? &settings : NULL;
}
