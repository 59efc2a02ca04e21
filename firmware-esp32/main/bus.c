#include "bus.h"

#include "chosen_board.h"
#include "esp_log.h"

#define BUS_HZ 400000
#define PROBE_TIMEOUT_MS 20

static i2c_master_bus_handle_t bus;

void bus_init(void) {
    /* The core reports a converter that fails; a log line for each try would stall the steps. */
    esp_log_level_set("i2c.master", ESP_LOG_NONE);
    ESP_ERROR_CHECK(
        i2c_new_master_bus(&(i2c_master_bus_config_t){.i2c_port = I2C_NUM_0,
                                                      .sda_io_num = (gpio_num_t)PINS.sda,
                                                      .scl_io_num = (gpio_num_t)PINS.scl,
                                                      .clk_source = I2C_CLK_SRC_DEFAULT,
                                                      .glitch_ignore_cnt = 7,
                                                      .flags.enable_internal_pullup = true},
                           &bus));
}

bool bus_has(uint8_t address) {
    return i2c_master_probe(bus, address, PROBE_TIMEOUT_MS) == ESP_OK;
}

i2c_master_dev_handle_t bus_device(uint8_t address) {
    i2c_master_dev_handle_t device = NULL;
    ESP_ERROR_CHECK(
        i2c_master_bus_add_device(bus,
                                  &(i2c_device_config_t){.dev_addr_length = I2C_ADDR_BIT_LEN_7,
                                                         .device_address = address,
                                                         .scl_speed_hz = BUS_HZ},
                                  &device));
    return device;
}
