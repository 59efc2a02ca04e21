#include "check.h"
#include "rig.h"

#define MINUTE CB_MS_PER_MINUTE

static rig_battery *const battery = &rig.batteries[0];

static void charge(cb_chemistry chemistry, int32_t cells, int32_t mAh, int32_t mV, int32_t mohm) {
    rig_power_up(0);
    rig.board.channel_count = 1;
    battery->open_mV = mV;
    battery->mohm = mohm;
    CHECK_EQUAL(rig_start(rig_request(CB_PROCEDURE_CHARGE, chemistry, cells, mAh)),
                CB_REPLY_ACCEPTED);
    rig_run(5000);
}

/* No battery jumps. */
static void drift_to(int32_t open_mV) {
    while (battery->open_mV != open_mV) {
        battery->open_mV += battery->open_mV < open_mV ? 1 : -1;
        rig_run(20);
    }
    rig_run(20000);
}

static void lead_acid_goes_through_four_stages(void) {
    charge(CB_FLOODED, 6, 40000, 10000, 100);
    CHECK_EQUAL(rig_phase(), CB_PHASE_TRICKLE);
    CHECK_NEAR(battery->current_mA, 400, 4);
    drift_to(10450);
    CHECK_EQUAL(rig_phase(), CB_PHASE_TRICKLE);
    drift_to(10470);
    CHECK_EQUAL(rig_phase(), CB_PHASE_BULK);
    CHECK_NEAR(battery->current_mA, 4000, 4);
    drift_to(14190);
    rig_run(MINUTE);
    CHECK_EQUAL(rig_phase(), CB_PHASE_ABSORPTION);
    CHECK_NEAR(battery->voltage_mV, 14280, 2);
    CHECK(!rig.outputs.green_led);
    drift_to(14210);
    rig_run(MINUTE);
    CHECK_EQUAL(rig_phase(), CB_PHASE_FLOAT);
    drift_to(13000);
    rig_run(MINUTE);
    CHECK_NEAR(battery->voltage_mV, 13020, 2);
    CHECK(rig.outputs.green_led && !rig.outputs.red_led);
    battery->open_mV = 0;
    CHECK_TEXT(rig_ending(), "completed");
}

static void full_needs_the_voltage_and_a_low_current_together_for_30_s(void) {
    charge(CB_FLOODED, 6, 40000, 14100, 100);
    rig_run(MINUTE);
    for (int touch = 0; touch < 5; touch++) {
        battery->open_mV = 14270;
        rig_run(25000);
        battery->open_mV = 14100;
        rig_run(20000);
    }
    CHECK_EQUAL(rig_phase(), CB_PHASE_ABSORPTION);
    CHECK_EQUAL(cb_run_adjust(&rig.tester.channels[0].run, 400), CB_REPLY_ACCEPTED);
    rig_run(5 * MINUTE);
    CHECK_NEAR(battery->current_mA, 400, 4);
    CHECK_EQUAL(rig_phase(), CB_PHASE_ABSORPTION);
}

static void each_profile_holds_its_own_voltages_moved_by_temperature(void) {
    static const struct {
        cb_chemistry chemistry;
        int32_t cells, temp_dC, top_mV, float_mV;
    } table[] = {
        {CB_FLOODED, 6, 350, 13950, 12690},  {CB_EFB, 6, 250, 14280, 13020},
        {CB_FLOODED, 12, 150, 29220, 26700}, {CB_AGM, 6, 250, 14700, 13698},
        {CB_GEL, 3, 250, 7050, 6750},        {CB_FLOODED, 1, 350, 2340, 2130},
        {CB_AGM, 6, -200, 15600, 15183},
    };
    for (size_t i = 0; i < CB_COUNT(table); i++) {
        const cb_request request =
            rig_request(CB_PROCEDURE_CHARGE, table[i].chemistry, table[i].cells, 40000);
        cb_plan plan;
        CHECK_EQUAL(cb_plan_make(&cb_reference_board.channels[0], &request, &plan),
                    CB_REPLY_ACCEPTED);
        CHECK_EQUAL(cb_plan_set_mV(&plan, &plan.stages[3], table[i].temp_dC), table[i].top_mV);
        CHECK_EQUAL(cb_plan_set_mV(&plan, &plan.stages[4], table[i].temp_dC), table[i].float_mV);
    }
}

static void wild_set_points_are_refused_with_their_reason(void) {
    static const struct {
        cb_request request;
        cb_reply reply;
    } table[] = {
#define CAR .chemistry = CB_FLOODED, .cells = 6, .rated_mAh = 40000
#define CELL .chemistry = CB_LI_ION, .cells = 1, .rated_mAh = 1000
        {{CAR, .current_mA = 12000, .charge_mV = 14820}, CB_REPLY_ACCEPTED},
        {{CAR, .current_mA = 12001}, CB_REPLY_UNSAFE_CURRENT},
        {{CAR, .current_mA = 65536 + 4000}, CB_REPLY_UNSAFE_CURRENT},
        {{CAR, .charge_mV = 14821}, CB_REPLY_UNSAFE_VOLTAGE},
        {{CAR, .charge_mV = 65536 + 14280}, CB_REPLY_UNSAFE_VOLTAGE},
        {{CAR, .float_mV = 14280}, CB_REPLY_UNSAFE_VOLTAGE},
        {{CAR, .duration_s = INT32_MAX}, CB_REPLY_UNSAFE_DURATION},
        {{CELL, .charge_mV = 4200, .current_mA = 500}, CB_REPLY_ACCEPTED},
        {{CELL, .charge_mV = 4201}, CB_REPLY_UNSAFE_VOLTAGE},
        {{CELL, .current_mA = 501}, CB_REPLY_UNSAFE_CURRENT},
        {{.cells = 6, .rated_mAh = 160000, .current_mA = 16001}, CB_REPLY_UNSAFE_CURRENT},
        {{.cells = 1, .rated_mAh = 250000, .current_mA = 25000}, CB_REPLY_ACCEPTED},
        {{.cells = 5, .rated_mAh = 40000}, CB_REPLY_UNSUPPORTED_BATTERY},
        {{.cells = 6, .rated_mAh = INT32_MAX}, CB_REPLY_UNSUPPORTED_RATING},
        {{.chemistry = CB_LIFEPO4, .cells = 4, .rated_mAh = 9000}, CB_REPLY_NEEDS_BMS},
        {{.chemistry = CB_LIFEPO4, .cells = 4, .rated_mAh = 9000, .has_bms = true},
         CB_REPLY_ACCEPTED},
        {{.chemistry = CB_LI_ION, .cells = 10, .rated_mAh = 9000, .has_bms = true},
         CB_REPLY_UNSUPPORTED_BATTERY},
        {{.chemistry = CB_NIMH, .cells = 6, .rated_mAh = 40000}, CB_REPLY_UNSAFE_CURRENT},
    };
    for (size_t i = 0; i < CB_COUNT(table); i++) {
        rig_power_up(0);
        cb_request request = table[i].request;
        request.procedure = CB_PROCEDURE_CHARGE;
        CHECK_EQUAL(rig_start(request), table[i].reply);
    }
}

static void lithium_is_precharged_and_never_floated(void) {
    charge(CB_LI_ION, 1, 950, 2500, 300);
    CHECK_EQUAL(rig_phase(), CB_PHASE_PRECHARGE);
    CHECK_NEAR(battery->current_mA, 95, 2);
    drift_to(3500);
    CHECK_NEAR(battery->current_mA, 380, 2);
    drift_to(4050);
    CHECK_EQUAL(rig_phase(), CB_PHASE_CONSTANT_VOLTAGE);
    CHECK_NEAR(battery->voltage_mV, 4100, 2);
    drift_to(4080);
    rig_run(MINUTE);
    CHECK_TEXT(rig_ending(), "completed");
    CHECK(rig.outputs.channels[0].power == CB_POWER_OFF && rig.outputs.green_led);
}

static void nickel_ends_on_its_own_dip_but_not_in_the_first_3_minutes(void) {
    static const int32_t dips_mV[] = {[CB_NIMH] = 5, [CB_NICD] = 15};
    for (cb_chemistry chemistry = CB_NIMH; chemistry <= CB_NICD; chemistry++) {
        charge(chemistry, 4, 2000, 5600, 100);
        CHECK_NEAR(battery->current_mA, 1000, 2);
        drift_to(5400);
        rig_run(3 * MINUTE);
        drift_to(5800);
        drift_to(5800 - 4 * dips_mV[chemistry] + 2);
        CHECK_TEXT(rig_ending(), "open");
        drift_to(5800 - 4 * dips_mV[chemistry] - 2);
        CHECK_TEXT(rig_ending(), "completed");
    }
}

static void nickel_ends_on_a_degree_a_minute_and_not_on_a_lower_current(void) {
    for (int16_t rise_dC = 8; rise_dC <= 12; rise_dC += 4) {
        charge(CB_NIMH, 1, 2000, 1300, 50);
        cb_run_adjust(&rig.tester.channels[0].run, 2000);
        rig_run(4 * MINUTE);
        cb_run_adjust(&rig.tester.channels[0].run, 1000);
        for (int i = 0; i < 3 * rise_dC; i++) {
            battery->temp_dC++;
            rig_run(MINUTE / (uint32_t)rise_dC);
        }
        CHECK_TEXT(rig_ending(), rise_dC < 10 ? "open" : "completed");
    }
}

static void neither_loop_winds_up_while_it_is_held_back(void) {
    charge(CB_FLOODED, 6, 40000, 12500, 100);
    battery->most_mA = 3000;
    rig_run(MINUTE);
    battery->most_mA = INT32_MAX;
    rig_step(CB_STEP_MS);
    CHECK(battery->current_mA <= 4000 * 13 / 10 + 150);

    charge(CB_LI_ION, 1, 950, 3600, 300);
    rig_run(10 * MINUTE);
    int32_t highest_mV = 0;
    for (; battery->open_mV < 4060; battery->open_mV++) {
        rig_run(500);
        highest_mV = cb_max(highest_mV, battery->voltage_mV);
    }
    CHECK_NEAR(highest_mV, 4100, 10);
}

static void the_relay_charger_is_done_at_14_3_V_and_100_mA(void) {
    static const struct {
        int32_t mV, mA;
        const char *ending;
    } table[] = {{14310, 95, "completed"}, {14290, 95, "open"}, {14310, 105, "open"}};
    for (size_t i = 0; i < CB_COUNT(table); i++) {
        rig_power_up_classic();
        CHECK_EQUAL(rig_start(rig_request(CB_PROCEDURE_CHARGE, CB_GEL, 6, 40000)),
                    CB_REPLY_UNSUPPORTED_BATTERY);
        rig_start(rig_request(CB_PROCEDURE_CHARGE, CB_FLOODED, 6, 40000));
        rig_run(5000);
        CHECK_EQUAL(rig.outputs.channels[0].power, CB_POWER_CHARGE);
        CHECK_EQUAL(cb_run_adjust(&rig.tester.channels[0].run, 1000), CB_REPLY_NOT_NOW);
        battery->open_mV = table[i].mV;
        battery->most_mA = table[i].mA;
        rig_run(MINUTE);
        CHECK_TEXT(rig_ending(), table[i].ending);
    }
}

static void the_relay_chargers_own_supply_is_not_taken_for_a_full_battery(void) {
    rig_power_up_classic();
    rig_start(rig_request(CB_PROCEDURE_CHARGE, CB_FLOODED, 6, 40000));
    rig_run(5000);
    battery->open_mV = 14400;
    battery->most_mA = 0;
    rig_run_phase(MINUTE);
    battery->open_mV = 0;
    CHECK_TEXT(rig_ending(), "fault contact_lost");
}

static void four_channels_charge_four_cells_and_a_fault_stops_only_its_own(void) {
    rig_power_up(0);
    for (uint8_t i = 0; i < CB_MAX_CHANNELS; i++) {
        cb_request request = rig_request(CB_PROCEDURE_CHARGE, CB_FLOODED, 1, 250000);
        request.current_mA = 5000 * (i + 1);
        rig.batteries[i].open_mV = 2050;
        rig.batteries[i].mohm = 5;
        CHECK_EQUAL(cb_tester_start(&rig.tester, i, &request, NULL), CB_REPLY_ACCEPTED);
    }
    rig_run(5000);
    rig.batteries[2].temp_dC = 500;
    CHECK_TEXT(rig_ending(), "fault too_hot");
    CHECK_EQUAL(rig_last_message()->channel, 2);
    for (int i = 0; i < CB_MAX_CHANNELS; i++) {
        CHECK_NEAR(rig.batteries[i].current_mA, i == 2 ? 0 : 5000 * (i + 1), 5);
    }
}

void charge_tests(void) {
    RUN(lead_acid_goes_through_four_stages);
    RUN(full_needs_the_voltage_and_a_low_current_together_for_30_s);
    RUN(each_profile_holds_its_own_voltages_moved_by_temperature);
    RUN(wild_set_points_are_refused_with_their_reason);
    RUN(lithium_is_precharged_and_never_floated);
    RUN(nickel_ends_on_its_own_dip_but_not_in_the_first_3_minutes);
    RUN(nickel_ends_on_a_degree_a_minute_and_not_on_a_lower_current);
    RUN(neither_loop_winds_up_while_it_is_held_back);
    RUN(the_relay_charger_is_done_at_14_3_V_and_100_mA);
    RUN(the_relay_chargers_own_supply_is_not_taken_for_a_full_battery);
    RUN(four_channels_charge_four_cells_and_a_fault_stops_only_its_own);
}
