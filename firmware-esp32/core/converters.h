/* From each board's converter codes to readings, before calibration. */
#ifndef CB_CONVERTERS_H
#define CB_CONVERTERS_H

#include "board.h"

/* Each argument is the voltage at a pin of the ESP32's own ADC. */
cb_readings cb_classic_readings(int32_t divider_mV, int32_t acs712_mV, int32_t ntc_mV);
/* The codes of an ADS1115 at ±4.096 V and of two INA226 shunt registers, and the NTC's pin. */
cb_readings cb_reference_readings(int16_t voltage_code, int16_t current_code, int16_t load_code,
                                  int32_t ntc_mV);

#endif
