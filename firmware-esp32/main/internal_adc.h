/* The ESP32's own ADC1; ADC2 does not work beside Wi-Fi. */
#ifndef INTERNAL_ADC_H
#define INTERNAL_ADC_H

#include <stdint.h>

void internal_adc_init(void);
void internal_adc_add(int gpio);
/* The mean of several conversions; 0, which no working sensor gives, if one failed. */
int32_t internal_adc_read_mV(int gpio, int conversions);

#endif
