#include "check.h"
#include "rig.h"

static rig_battery *const battery = &rig.batteries[0];
static cb_channel *const channel = &rig.tester.channels[0];

static void reads_6_percent_high(cb_readings *readings) {
    readings->voltage_mV = readings->voltage_mV * 106 / 100 + 40;
    readings->current_mA = readings->current_mA * 106 / 100 - 60;
}

static void calibrate(cb_quantity quantity) {
    rig_power_up(0);
    battery->tamper = reads_6_percent_high;
    cb_request request = rig_request(CB_PROCEDURE_CALIBRATION, CB_FLOODED, 6, 60000);
    request.quantity = quantity;
    CHECK_EQUAL(rig_start(request), CB_REPLY_ACCEPTED);
    rig_run(2000);
}

static cb_reply point_at(cb_phase point, int32_t source_mV, int32_t typed) {
    battery->open_mV = source_mV;
    rig_run(25000);
    return cb_channel_reference(channel, point, typed);
}

static void two_points_correct_the_voltage_and_outlast_a_reset(void) {
    calibrate(CB_QUANTITY_VOLTAGE);
    CHECK_EQUAL(point_at(CB_PHASE_LOW_POINT, 6300, 6300), CB_REPLY_ACCEPTED);
    battery->open_mV = 0;
    rig_run(5000);
    CHECK_EQUAL(point_at(CB_PHASE_HIGH_POINT, 12700, 12700), CB_REPLY_ACCEPTED);
    CHECK_TEXT(rig_ending(), "completed");
    CHECK_NEAR(rig_last_message()->body.end.correction.gain_ppm, 943396, 300);
    CHECK_EQUAL(rig.fan_ms, 0);
    rig_reset(false);
    battery->open_mV = 10000;
    rig_start_load_test(60000);
    rig_run(20);
    CHECK_NEAR(channel->readings.voltage_mV, 10000, 2);
    CHECK(rig_last_message()->body.start.calibrated[CB_QUANTITY_VOLTAGE]);
    CHECK(!rig_last_message()->body.start.calibrated[CB_QUANTITY_CURRENT]);
    CHECK_EQUAL(rig.tester.settings.channels[1].corrections[CB_QUANTITY_VOLTAGE].gain_ppm, 0);
}

static void the_current_is_calibrated_at_zero_and_while_charging(void) {
    calibrate(CB_QUANTITY_CURRENT);
    CHECK_EQUAL(point_at(CB_PHASE_LOW_POINT, 12000, 0), CB_REPLY_ACCEPTED);
    rig_run(25000);
    CHECK_NEAR(battery->current_mA, 4774, 5);
    CHECK_EQUAL(point_at(CB_PHASE_HIGH_POINT, 12000, battery->current_mA), CB_REPLY_ACCEPTED);
    CHECK_TEXT(rig_ending(), "completed");
    CHECK_EQUAL(battery->current_mA, 0);
    rig_start(rig_request(CB_PROCEDURE_CHARGE, CB_FLOODED, 6, 100000));
    rig_run(10000);
    CHECK_NEAR(battery->current_mA, 10000, 10);
}

static void a_typing_error_a_moving_reading_or_one_source_twice_changes_nothing(void) {
    calibrate(CB_QUANTITY_VOLTAGE);
    CHECK_EQUAL(point_at(CB_PHASE_HIGH_POINT, 6300, 6300), CB_REPLY_NOT_NOW);
    CHECK_EQUAL(point_at(CB_PHASE_LOW_POINT, 6300, 630), CB_REPLY_IMPLAUSIBLE);
    CHECK_EQUAL(point_at(CB_PHASE_LOW_POINT, 6300, 6300), CB_REPLY_ACCEPTED);
    CHECK_EQUAL(point_at(CB_PHASE_HIGH_POINT, 6400, 6400), CB_REPLY_IMPLAUSIBLE);
    CHECK_EQUAL(point_at(CB_PHASE_HIGH_POINT, 12700, 14900), CB_REPLY_IMPLAUSIBLE);
    battery->open_mV = 12000;
    rig_run(1000);
    CHECK_EQUAL(cb_channel_reference(channel, CB_PHASE_HIGH_POINT, 12000), CB_REPLY_UNSTEADY);
    rig_run_phase(600000);
    CHECK_TEXT(rig_ending(), "fault timeout");
    CHECK_EQUAL(channel->saved->corrections[CB_QUANTITY_VOLTAGE].gain_ppm, 0);
}

static void a_power_cut_while_saving_leaves_the_old_settings_or_the_new(void) {
    for (int32_t saves = 1; saves <= 40; saves++) {
        for (uint32_t cut = 1; cut <= 2; cut++) {
            ram_flash_blank();
            cb_settings settings;
            cb_settings_load(&settings, &ram_flash_port);
            for (settings.battery.cells = 1; settings.battery.cells <= saves;
                 settings.battery.cells++) {
                CHECK(cb_settings_save(&settings, &ram_flash_port));
            }
            ram_flash.torn_operation = ram_flash.operations + cut;
            ram_flash.torn_percent = 50;
            const bool saved = cb_settings_save(&settings, &ram_flash_port);
            ram_flash.dead = false;
            ram_flash.torn_operation = 0;
            cb_settings_load(&settings, &ram_flash_port);
            CHECK_EQUAL(settings.battery.cells, saves + saved);
            CHECK(cb_settings_save(&settings, &ram_flash_port));
        }
    }
}

void calibration_tests(void) {
    RUN(two_points_correct_the_voltage_and_outlast_a_reset);
    RUN(the_current_is_calibrated_at_zero_and_while_charging);
    RUN(a_typing_error_a_moving_reading_or_one_source_twice_changes_nothing);
    RUN(a_power_cut_while_saving_leaves_the_old_settings_or_the_new);
}
