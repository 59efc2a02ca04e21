#include "meter.h"

#include "numbers.h"

#define QUICK_MS 200.0F
#define SLOW_MS 2000.0F

void cb_meter_reset(cb_meter *meter, const cb_readings *readings) {
    const float mV = (float)readings->voltage_mV;
    const float mA = (float)readings->current_mA;
    *meter = (cb_meter){mV, mA, mV, mA, readings->temp_dC, 0, 0};
}

void cb_meter_take(cb_meter *meter, const cb_readings *readings, bool output_on, uint32_t step_ms) {
    const float quick = (float)step_ms / (QUICK_MS + (float)step_ms);
    const float slow = (float)step_ms / (SLOW_MS + (float)step_ms);
    meter->quick_mV += quick * ((float)readings->voltage_mV - meter->quick_mV);
    meter->quick_mA += quick * ((float)readings->current_mA - meter->quick_mA);
    meter->slow_mV += slow * ((float)readings->voltage_mV - meter->slow_mV);
    meter->slow_mA += slow * ((float)readings->current_mA - meter->slow_mA);
    if (readings->temp_valid) {
        meter->slow_dC += slow * ((float)readings->temp_dC - meter->slow_dC);
    }
    if (output_on) {
        const int64_t mAms = (int64_t)readings->current_mA * step_ms;
        meter->passed_mAms += mAms;
        meter->passed_mWms += mAms * readings->voltage_mV / 1000;
    }
}

int32_t cb_meter_mAh(const cb_meter *meter) {
    return (int32_t)(meter->passed_mAms / CB_MS_PER_HOUR);
}

int32_t cb_meter_mWh(const cb_meter *meter) {
    return (int32_t)(meter->passed_mWms / CB_MS_PER_HOUR);
}
