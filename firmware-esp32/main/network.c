#include "network.h"

#include "esp_event.h"
#include "esp_log.h"
#include "esp_netif.h"
#include "esp_netif_sntp.h"
#include "esp_wifi.h"
#include "exchange.h"
#include "mqtt_link.h"

#include <string.h>

static const char *const TAG = "network";

static void on_wifi(void *unused, esp_event_base_t base, int32_t event, void *data) {
    (void)unused;
    (void)base;
    if (event == WIFI_EVENT_STA_DISCONNECTED) {
        ESP_LOGW(TAG, "No Wi-Fi (reason %d); trying again",
                 ((const wifi_event_sta_disconnected_t *)data)->reason);
    }
    if (event == WIFI_EVENT_STA_START || event == WIFI_EVENT_STA_DISCONNECTED) {
        ESP_ERROR_CHECK_WITHOUT_ABORT(esp_wifi_connect());
    }
}

static void on_clock(struct timeval *now) {
    (void)now;
    atomic_store(&exchange.clock_was_set, true);
}

static esp_err_t start_wifi(const cb_network_settings *settings) {
    const wifi_init_config_t driver = WIFI_INIT_CONFIG_DEFAULT();
    wifi_config_t station = {.sta = {.scan_method = WIFI_ALL_CHANNEL_SCAN,
                                     .threshold.authmode = settings->wifi_password[0] == '\0'
                                                               ? WIFI_AUTH_OPEN
                                                               : WIFI_AUTH_WPA2_PSK}};
    /* A name of 32 bytes fills its field, with no terminator. */
    memcpy(station.sta.ssid, settings->ssid, sizeof station.sta.ssid);
    memcpy(station.sta.password, settings->wifi_password, sizeof station.sta.password);
    esp_netif_create_default_wifi_sta();

    esp_err_t result = esp_wifi_init(&driver);
    if (result == ESP_OK) {
        ESP_ERROR_CHECK(esp_event_handler_register(WIFI_EVENT, ESP_EVENT_ANY_ID, on_wifi, NULL));
        /* In RAM: the driver must not erase flash, and so stall the control task, when it likes. */
        ESP_ERROR_CHECK(esp_wifi_set_storage(WIFI_STORAGE_RAM));
        ESP_ERROR_CHECK(esp_wifi_set_mode(WIFI_MODE_STA));
        result = esp_wifi_set_config(WIFI_IF_STA, &station);
    }
    return result == ESP_OK ? esp_wifi_start() : result;
}

/* Settings that the drivers dislike leave a tester that works offline, never one that reboots. */
void network_start(const cb_network_settings *settings) {
    ESP_ERROR_CHECK(esp_netif_init());
    ESP_ERROR_CHECK(esp_event_loop_create_default());
    if (ESP_ERROR_CHECK_WITHOUT_ABORT(start_wifi(settings)) != ESP_OK) {
        return;
    }
    /* Power saving would hold a Stop back until the next beacon. */
    ESP_ERROR_CHECK_WITHOUT_ABORT(esp_wifi_set_ps(WIFI_PS_NONE));
    if (settings->ntp_server[0] != '\0') {
        esp_sntp_config_t clock = ESP_NETIF_SNTP_DEFAULT_CONFIG(settings->ntp_server);
        clock.sync_cb = on_clock;
        ESP_ERROR_CHECK_WITHOUT_ABORT(esp_netif_sntp_init(&clock));
    }
    ESP_ERROR_CHECK_WITHOUT_ABORT(mqtt_link_start(settings));
}
