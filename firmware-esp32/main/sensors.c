#include "sensors.h"

#include "bus.h"
#include "chosen_board.h"
#include "converters.h"
#include "internal_adc.h"

#define CLASSIC_CONVERSIONS 16
#define NTC_CONVERSIONS 4

typedef struct {
    uint8_t config_register;
    uint8_t value_register;
    uint16_t config;
    uint16_t config_mask; /* the bits that read back as written */
} chip;

/* AIN0 against AIN1, ±4.096 V, continuously at 475 a second, no comparator. */
static const chip ads1115 = {0x01, 0x00, 0x02C3, 0x7FFF};
/* The shunt alone, continuously, as the mean of four conversions of 1.1 ms. */
static const chip ina226 = {0x00, 0x01, 0x4325, 0x0FFF};

enum { VOLTAGE = 0, CURRENT = CB_MAX_CHANNELS, LOAD = 2 * CB_MAX_CHANNELS, CONVERTERS };
static const uint8_t addresses[CONVERTERS] = {0x48, 0x49, 0x4A, 0x4B, 0x40, 0x41, 0x42, 0x43, 0x44};
static i2c_master_dev_handle_t devices[CONVERTERS];
static int checked;

static const chip *chip_of(int converter) {
    return converter < CURRENT ? &ads1115 : &ina226;
}

static bool read_register(int converter, uint8_t number, uint16_t *value) {
    uint8_t bytes[2] = {0};
    const esp_err_t result =
        i2c_master_transmit_receive(devices[converter], &number, 1, bytes, 2, BUS_TIMEOUT_MS);
    *value = (uint16_t)(bytes[0] << 8 | bytes[1]);
    return result == ESP_OK;
}

/* A converter whose isolated supply dipped is back at its defaults, and would read nonsense. */
static bool keep_configured(int converter) {
    const chip *kind = chip_of(converter);
    uint16_t config = 0;
    if (read_register(converter, kind->config_register, &config) &&
        ((config ^ kind->config) & kind->config_mask) == 0) {
        return true;
    }
    const uint8_t bytes[] = {kind->config_register, (uint8_t)(kind->config >> 8),
                             (uint8_t)kind->config};
    (void)i2c_master_transmit(devices[converter], bytes, sizeof bytes, BUS_TIMEOUT_MS);
    return false;
}

static int16_t read_code(int converter, bool *failed) {
    uint16_t value = 0;
    *failed = (converter == checked && !keep_configured(converter)) ||
              !read_register(converter, chip_of(converter)->value_register, &value) || *failed;
    return (int16_t)value;
}

void sensors_init(void) {
    internal_adc_init();
    for (int i = 0; i < BOARD.channel_count; i++) {
        internal_adc_add(PINS.ntc[i]);
    }
    if (IS_CLASSIC) {
        internal_adc_add(CB_CLASSIC_VOLTAGE_GPIO);
        internal_adc_add(CB_CLASSIC_CURRENT_GPIO);
        return;
    }
    for (int i = 0; i < CONVERTERS; i++) {
        devices[i] = bus_device(addresses[i]);
        keep_configured(i);
    }
}

void sensors_read(cb_inputs *inputs) {
    if (IS_CLASSIC) {
        inputs->channels[0] =
            cb_classic_readings(internal_adc_read_mV(CB_CLASSIC_VOLTAGE_GPIO, CLASSIC_CONVERSIONS),
                                internal_adc_read_mV(CB_CLASSIC_CURRENT_GPIO, CLASSIC_CONVERSIONS),
                                internal_adc_read_mV(PINS.ntc[0], NTC_CONVERSIONS));
        return;
    }
    checked = (checked + 1) % CONVERTERS;
    for (int i = 0; i < BOARD.channel_count; i++) {
        bool failed = false;
        const int16_t voltage = read_code(VOLTAGE + i, &failed);
        const int16_t current = read_code(CURRENT + i, &failed);
        const int16_t load = i == 0 ? read_code(LOAD, &failed) : 0;
        inputs->channels[i] = cb_reference_readings(
            voltage, current, load, internal_adc_read_mV(PINS.ntc[i], NTC_CONVERSIONS));
        inputs->channels[i].failed = failed;
    }
}
