#include "check.h"
#include "rig.h"

static rig_battery *const battery = &rig.batteries[0];
static cb_channel *const channel = &rig.tester.channels[0];

static void discharge(int32_t current_mA, const cb_charge_table *table) {
    rig_power_up(0);
    rig.board.channel_count = 1;
    cb_request request = rig_request(CB_PROCEDURE_CAPACITY_TEST, CB_FLOODED, 6, 38000);
    request.current_mA = current_mA;
    CHECK_EQUAL(cb_tester_start(&rig.tester, 0, &request, table), CB_REPLY_ACCEPTED);
    rig_run(5000);
}

static void counts_Ah_and_Wh_across_a_change_of_current_and_stops_at_the_cutoff(void) {
    discharge(15000, NULL);
    rig_run(356000);
    CHECK_NEAR(battery->current_mA, -15000, 5);
    CHECK_EQUAL(cb_run_adjust(&channel->run, 30001), CB_REPLY_UNSAFE_CURRENT);
    CHECK_EQUAL(cb_run_adjust(&channel->run, 30000), CB_REPLY_ACCEPTED);
    rig_run(360000);
    CHECK_NEAR(cb_meter_mAh(&channel->run.meter), -4500, 5);
    CHECK_NEAR(cb_meter_mWh(&channel->run.meter), -(1500 * 12.55 + 3000 * 12.4), 60);
    CHECK_EQUAL(cb_run_adjust(&channel->run, 2000), CB_REPLY_ACCEPTED);
    rig_run(5000);
    battery->open_mV = 10525;
    rig_run(5000);
    CHECK_EQUAL(rig_phase(), CB_PHASE_DISCHARGE);
    battery->open_mV = 10515;
    rig_run(7000);
    CHECK_TEXT(rig_ending(), "completed");
    CHECK_NEAR(rig_last_message()->body.end.passed_mAh, -4507, 5);
    CHECK_EQUAL(rig_phase(), CB_PHASE_COOLDOWN);
}

static void refuses_a_current_that_the_resistor_cannot_hold_to_the_cutoff(void) {
    rig_power_up(0);
    cb_request cell = rig_request(CB_PROCEDURE_CAPACITY_TEST, CB_FLOODED, 1, 250000);
    cell.current_mA = 6000;
    CHECK_EQUAL(rig_start(cell), CB_REPLY_UNSAFE_CURRENT);
    cell.current_mA = 0;
    CHECK_EQUAL(cb_tester_start(&rig.tester, 1, &cell, NULL), CB_REPLY_UNSUPPORTED);
    cell.cutoff_mV = 1599;
    CHECK_EQUAL(rig_start(cell), CB_REPLY_UNSAFE_VOLTAGE);
    cell.cutoff_mV = 0;
    CHECK_EQUAL(rig_start(cell), CB_REPLY_ACCEPTED);
    CHECK_EQUAL(channel->run.set_mA, 5250);
}

static void the_rated_current_is_the_default_as_far_as_the_channel_bears_it(void) {
    static const struct {
        int32_t rated_mA, asked_mA, set_mA;
    } table[] = {{0, 0, 10000}, {25000, 0, 25000}, {INT32_MAX, 0, 30000}, {25000, 5000, 5000}};
    for (size_t i = 0; i < CB_COUNT(table); i++) {
        rig_power_up(0);
        cb_request request = rig_request(CB_PROCEDURE_CAPACITY_TEST, CB_FLOODED, 6, 200000);
        request.rated_mA = table[i].rated_mA;
        request.current_mA = table[i].asked_mA;
        CHECK_EQUAL(rig_start(request), CB_REPLY_ACCEPTED);
        CHECK_EQUAL(channel->run.set_mA, table[i].set_mA);
    }
}

static void minutes_left_interpolates_ampere_hours_and_says_when_it_extrapolates(void) {
    static const cb_charge_table table = {
        2, 2, {10500, 12500}, {10000, 30000}, {{0, 30000}, {0, 22000}}};
    discharge(20000, &table);
    CHECK(!cb_channel_minutes_left(channel).known);
    battery->open_mV = 11700;
    rig_run(30000);
    /* Halfway down, 13 Ah are left. Interpolating the minutes would give 56. */
    CHECK_EQUAL(cb_channel_minutes_left(channel).minutes, 39);
    CHECK(!cb_channel_minutes_left(channel).extrapolated);
    CHECK_CONTAINS(cb_panel_display(&rig.panel, &rig.tester, true).rows[0], " 39min");
    cb_run_adjust(&channel->run, 5000);
    CHECK_CONTAINS(cb_panel_display(&rig.panel, &rig.tester, true).rows[0], "?180min");
}

static uint32_t samples_between(uint32_t from_ms, uint32_t to_ms) {
    uint32_t count = 0;
    for (uint32_t i = 1; i < rig.received_count; i++) {
        const cb_samples_body *body = &rig_received[i].message.body.samples;
        for (uint8_t j = 0; j < body->count; j++) {
            count += body->samples[j].t_ms > from_ms && body->samples[j].t_ms <= to_ms;
        }
    }
    return count;
}

static void a_long_run_is_thinned_where_nothing_changes_and_whole_at_its_steps(void) {
    discharge(15000, NULL);
    rig_run(600000);
    battery->open_mV -= 300;
    rig_run(60000);
    cb_run_adjust(&channel->run, 15100);
    rig_run(60000);
    CHECK_EQUAL(samples_between(1000, 3000), 20);
    CHECK_EQUAL(samples_between(10000, 604900), 20);
    CHECK_EQUAL(samples_between(604900, 607000), 21);
    CHECK_EQUAL(samples_between(665000, 667000), 20);
}

static void a_pulse_discharges_a_block_and_charges_a_large_cell_at_full_rate(void) {
    static const struct {
        int32_t cells, mAh, open_mV, pulse_mA;
    } table[] = {{6, 60000, 12700, -12000}, {1, 250000, 2050, 25000}};
    for (size_t i = 0; i < CB_COUNT(table); i++) {
        rig_power_up(0);
        battery->open_mV = table[i].open_mV;
        battery->mohm = 5;
        rig_start(rig_request(CB_PROCEDURE_PULSE_TEST, CB_FLOODED, table[i].cells, table[i].mAh));
        rig_run(21000);
        CHECK_NEAR(battery->current_mA, table[i].pulse_mA, 5);
        rig_step(CB_STEP_MS);
        CHECK_EQUAL(battery->current_mA, 0);
        rig_run(40000);
        CHECK_TEXT(rig_ending(), "completed");
        rig.received_count--;
        CHECK_EQUAL(samples_between(1000, 2000), 50);
        CHECK_EQUAL(samples_between(2000, 21000), 190);
        CHECK_EQUAL(samples_between(21000, 22000), 50);
        CHECK_EQUAL(samples_between(22000, 61000), 390);
    }
}

void discharge_tests(void) {
    RUN(counts_Ah_and_Wh_across_a_change_of_current_and_stops_at_the_cutoff);
    RUN(refuses_a_current_that_the_resistor_cannot_hold_to_the_cutoff);
    RUN(the_rated_current_is_the_default_as_far_as_the_channel_bears_it);
    RUN(minutes_left_interpolates_ampere_hours_and_says_when_it_extrapolates);
    RUN(a_long_run_is_thinned_where_nothing_changes_and_whole_at_its_steps);
    RUN(a_pulse_discharges_a_block_and_charges_a_large_cell_at_full_rate);
}
