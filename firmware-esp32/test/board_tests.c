#include "check.h"
#include "converters.h"
#include "rig.h"

static uint64_t gpios(const uint8_t *numbers, size_t count) {
    uint64_t set = 0;
    for (size_t i = 0; i < count; i++) {
        CHECK((set >> numbers[i] & 1) == 0);
        set |= (uint64_t)1 << numbers[i];
    }
    return set;
}

static void the_reference_board_drives_relays_only_from_pins_that_are_quiet_at_reset(void) {
    static const uint8_t quiet[] = {18, 19, 21, 22, 23, 25, 26, 27, 32, 33};
    const cb_pins *pins = &cb_reference_pins;
    CHECK_EQUAL(cb_pins_of_relays(pins), gpios(quiet, CB_COUNT(quiet)));
    const uint8_t others[] = {pins->charger_drive[0],
                              pins->charger_drive[1],
                              pins->charger_drive[2],
                              pins->charger_drive[3],
                              pins->discharger_drive,
                              pins->sda,
                              pins->scl,
                              pins->ntc[0],
                              pins->ntc[1],
                              pins->ntc[2],
                              pins->ntc[3]};
    CHECK_EQUAL(gpios(others, CB_COUNT(others)) & cb_pins_of_outputs(pins), 0);
}

static void the_classic_board_keeps_its_pins_as_built(void) {
    cb_outputs outputs = {.channels = {{CB_POWER_LOAD, 1, 0}}, .fan = true};
    CHECK_EQUAL(cb_pins_high(&cb_classic_pins, &outputs), 1 << 14 | 1 << 12);
    outputs = (cb_outputs){.channels = {{CB_POWER_LOAD, 2, 0}}, .heartbeat_led = true};
    CHECK_EQUAL(cb_pins_high(&cb_classic_pins, &outputs), 1 << 27 | 1 << 26 | 1 << 2);
    outputs = (cb_outputs){.channels = {{CB_POWER_CHARGE, 2, 0}}, .alarm = true, .buzzer = true};
    CHECK_EQUAL(cb_pins_high(&cb_classic_pins, &outputs), 1 << 13 | 1 << 25 | 1 << 23);
}

static int32_t ntc_pin_mV(int32_t ohms) {
    return 3300 * ohms / (ohms + 10000);
}

static void the_classic_converters_follow_their_parts(void) {
    static const int32_t ntc[][2] = {{39000, 100}, {17300, 200}, {12060, 250}, {8695, 300},
                                     {4815, 400},  {2925, 500},  {1910, 600},  {6430, 350}};
    for (size_t i = 0; i < CB_COUNT(ntc); i++) {
        CHECK_NEAR(cb_classic_readings(2000, 2500, ntc_pin_mV(ntc[i][0])).temp_dC, ntc[i][1], 1);
    }
    const cb_readings readings = cb_classic_readings(1994, 2830, 1800);
    CHECK_NEAR(readings.voltage_mV, 12700, 1);
    CHECK_EQUAL(readings.current_mA, 5000);
    CHECK(readings.temp_valid && !readings.saturated && !readings.failed);
    CHECK_EQUAL(cb_classic_readings(142, 2500, 1800).voltage_mV, 0);
    CHECK(cb_classic_readings(2450, 2500, 1800).saturated);
    CHECK(cb_classic_readings(2000, 3100, 1800).saturated);
    CHECK(cb_classic_readings(2000, 142, 1800).failed);
    CHECK(!cb_classic_readings(2000, 2500, 3150).temp_valid);
    CHECK(!cb_classic_readings(2000, 2500, 142).temp_valid);
}

static void the_reference_converters_follow_their_parts(void) {
    const cb_readings readings = cb_reference_readings(-10160, 304, -11200, ntc_pin_mV(33620));
    CHECK_EQUAL(readings.voltage_mV, -12700);
    CHECK_EQUAL(readings.current_mA, 380);
    CHECK_EQUAL(readings.load_mA, -140000);
    CHECK_NEAR(readings.temp_dC, 0, 1);
    CHECK(!readings.saturated);
    CHECK(cb_reference_readings(INT16_MAX, 0, 0, 1650).saturated);
    CHECK(cb_reference_readings(0, 0, INT16_MIN, 1650).saturated);
}

void board_tests(void) {
    RUN(the_reference_board_drives_relays_only_from_pins_that_are_quiet_at_reset);
    RUN(the_classic_board_keeps_its_pins_as_built);
    RUN(the_classic_converters_follow_their_parts);
    RUN(the_reference_converters_follow_their_parts);
}
