#include "internal_adc.h"

#include "esp_adc/adc_cali.h"
#include "esp_adc/adc_cali_scheme.h"
#include "esp_adc/adc_oneshot.h"

/* For chips with no reference voltage in their eFuses. */
#define NOMINAL_REFERENCE_MV 1100

static adc_oneshot_unit_handle_t unit;
static adc_cali_handle_t factory_calibration;

static adc_channel_t channel_of(int gpio) {
    adc_unit_t unit_of_pin = ADC_UNIT_1;
    adc_channel_t channel = ADC_CHANNEL_0;
    ESP_ERROR_CHECK(adc_oneshot_io_to_channel(gpio, &unit_of_pin, &channel));
    return channel;
}

void internal_adc_init(void) {
    ESP_ERROR_CHECK(
        adc_oneshot_new_unit(&(adc_oneshot_unit_init_cfg_t){.unit_id = ADC_UNIT_1}, &unit));
    ESP_ERROR_CHECK(adc_cali_create_scheme_line_fitting(
        &(adc_cali_line_fitting_config_t){.unit_id = ADC_UNIT_1,
                                          .atten = ADC_ATTEN_DB_12,
                                          .bitwidth = ADC_BITWIDTH_12,
                                          .default_vref = NOMINAL_REFERENCE_MV},
        &factory_calibration));
}

void internal_adc_add(int gpio) {
    ESP_ERROR_CHECK(adc_oneshot_config_channel(
        unit, channel_of(gpio),
        &(adc_oneshot_chan_cfg_t){.atten = ADC_ATTEN_DB_12, .bitwidth = ADC_BITWIDTH_12}));
}

int32_t internal_adc_read_mV(int gpio, int conversions) {
    const adc_channel_t channel = channel_of(gpio);
    int32_t sum_mV = 0;
    for (int i = 0; i < conversions; i++) {
        int mV = 0;
        if (adc_oneshot_get_calibrated_result(unit, factory_calibration, channel, &mV) != ESP_OK) {
            return 0;
        }
        sum_mV += mV;
    }
    return sum_mV / conversions;
}
