#include "check.h"
#include "rig.h"

#define WHOLE_CYCLE_MS 62000U
#define CAR_MAH 60000

static void start_and_run(uint32_t duration_ms) {
    CHECK_EQUAL(rig_start_load_test(CAR_MAH), CB_REPLY_ACCEPTED);
    rig_run(duration_ms);
}

static uint8_t closed(void) {
    return rig.outputs.channels[0].load_resistors;
}

static void loads_for_15_s_and_cools_for_45_s_even_across_the_counter_wrap(void) {
    const uint32_t power_up_ms[] = {0, UINT32_MAX - 500, UINT32_MAX - 8000, UINT32_MAX - 30000};
    for (size_t i = 0; i < CB_COUNT(power_up_ms); i++) {
        rig_power_up(power_up_ms[i]);
        start_and_run(990);
        CHECK_EQUAL(closed(), 0);
        rig_run(WHOLE_CYCLE_MS);
        CHECK_EQUAL(rig.loaded_ms, 15000);
        CHECK_EQUAL(rig.fan_ms, 15000 + 45000);
        CHECK_TEXT(rig_ending(), "completed");
    }
}

static void records_rest_load_and_recovery_every_100_ms(void) {
    rig_power_up(0);
    rig.batteries[0].loaded_mV = 11300;
    start_and_run(WHOLE_CYCLE_MS);
    uint32_t per_phase[CB_PHASES] = {0};
    uint32_t index = 0;
    for (uint32_t message = 1; message < rig.received_count - 1; message++) {
        const cb_samples_body *body = &rig_received[message].message.body.samples;
        for (uint8_t i = 0; i < body->count; i++, index++) {
            CHECK_EQUAL(body->samples[i].t_ms, index == 0 ? CB_STEP_MS : index * 100);
            CHECK_EQUAL(body->samples[i].voltage_mV, body->phase == CB_PHASE_LOAD ? 11300 : 12700);
            per_phase[body->phase]++;
        }
    }
    CHECK_EQUAL(per_phase[CB_PHASE_REST], 11);
    CHECK_EQUAL(per_phase[CB_PHASE_LOAD], 150);
    CHECK_EQUAL(per_phase[CB_PHASE_RECOVERY], 50);
}

static void check_class(int32_t rated_mAh, uint8_t resistors, int32_t end_mV, cb_verdict verdict) {
    rig_power_up(0);
    rig.batteries[0].loaded_mV = end_mV;
    rig_start_load_test(rated_mAh);
    rig_run(2000);
    CHECK_EQUAL(closed(), resistors);
    rig_run(20000);
    CHECK_TEXT(rig_ending(), "completed");
    CHECK_EQUAL(rig_last_message()->body.end.verdict, verdict);
}

static void each_class_passes_at_its_limit_and_fails_just_under_it(void) {
    static const struct {
        int32_t low_mAh, high_mAh;
        uint8_t resistors;
        int32_t pass_mV;
    } table[] = {
        {4000, 7200, 1, 9600},    {7800, 12000, 1, 10000},  {13000, 18000, 1, 10400},
        {19000, 26000, 1, 10800}, {27000, 35400, 1, 11200}, {35600, 50000, 2, 10200},
        {51000, 60000, 2, 10400}, {61000, 75000, 2, 10600},
    };
    for (size_t i = 0; i < CB_COUNT(table); i++) {
        check_class(table[i].low_mAh, table[i].resistors, table[i].pass_mV, CB_VERDICT_PASS);
        check_class(table[i].high_mAh, table[i].resistors, table[i].pass_mV, CB_VERDICT_PASS);
        check_class(table[i].low_mAh, table[i].resistors, table[i].pass_mV - 1, CB_VERDICT_FAIL);
        check_class(table[i].high_mAh, table[i].resistors, table[i].pass_mV - 1, CB_VERDICT_FAIL);
    }
}

static void above_75_Ah_uses_every_resistor_and_gives_no_verdict(void) {
    check_class(76000, 4, 11300, CB_VERDICT_NONE);
    rig_power_up(0);
    rig.board.channels[0].resistors_fitted = 3;
    rig_start_load_test(180000);
    rig_run(2000);
    CHECK_EQUAL(closed(), 3);
}

static cb_reply start_rated(int32_t cells, int32_t rated_mAh, int32_t rated_cca) {
    cb_request request = rig_request(CB_PROCEDURE_LOAD_TEST, CB_FLOODED, cells, rated_mAh);
    request.rated_cca = rated_cca;
    rig.batteries[0].open_mV = 12700 * cells / 6;
    return rig_start(request);
}

static void a_rating_gets_the_resistors_nearest_half_of_it_and_then_a_lighter_level(void) {
    static const struct {
        int32_t cells, mAh, cca;
        uint8_t fitted, first, second;
        cb_verdict verdict;
    } table[] = {
        {6, 7000, 50, 4, 1, 0, CB_VERDICT_PASS},        {6, 30000, 208, 4, 1, 0, CB_VERDICT_PASS},
        {6, 30000, 210, 4, 2, 1, CB_VERDICT_NONE},      {6, 45000, 348, 4, 2, 1, CB_VERDICT_PASS},
        {6, 45000, 350, 4, 3, 2, CB_VERDICT_NONE},      {6, 60000, 488, 4, 3, 2, CB_VERDICT_NONE},
        {6, 60000, 490, 4, 4, 2, CB_VERDICT_NONE},      {6, 0, 950, 4, 4, 2, CB_VERDICT_NONE},
        {6, 60000, 950, 2, 2, 1, CB_VERDICT_PASS},      {6, 60000, 500, 1, 1, 0, CB_VERDICT_NONE},
        {6, 7000, INT32_MAX, 4, 1, 0, CB_VERDICT_PASS}, {3, 60000, 200, 4, 3, 2, CB_VERDICT_NONE},
        {3, 18000, 0, 4, 2, 0, CB_VERDICT_NONE},
    };
    for (size_t i = 0; i < CB_COUNT(table); i++) {
        rig_power_up(0);
        rig.board.channels[0].resistors_fitted = table[i].fitted;
        CHECK_EQUAL(start_rated(table[i].cells, table[i].mAh, table[i].cca), CB_REPLY_ACCEPTED);
        rig_run(15990);
        CHECK_EQUAL(closed(), table[i].first);
        rig_run(20);
        CHECK_EQUAL(closed(), table[i].second);
        rig_run(WHOLE_CYCLE_MS + CB_SECOND_LEVEL_MS);
        CHECK_EQUAL(rig.loaded_ms, table[i].second == 0 ? 15000 : 17000);
        CHECK_EQUAL(rig.fan_ms, rig.loaded_ms + 45000);
        CHECK_TEXT(rig_ending(), "completed");
        CHECK_EQUAL(rig_received[0].message.body.start.resistors, table[i].first);
        CHECK_EQUAL(rig_last_message()->body.end.verdict, table[i].verdict);
    }
}

static void the_class_verdict_is_taken_before_the_lighter_level(void) {
    rig_power_up(0);
    start_rated(6, 45000, 300);
    rig.batteries[0].loaded_mV = 10100;
    rig_run(16010);
    rig.batteries[0].loaded_mV = 11200;
    rig_run(WHOLE_CYCLE_MS);
    CHECK_EQUAL(rig_last_message()->body.end.verdict, CB_VERDICT_FAIL);
}

static void the_countdown_and_a_stop_cover_both_levels(void) {
    uint32_t remaining_ms = 0;
    rig_power_up(0);
    start_rated(6, CAR_MAH, 500);
    rig_run(2000);
    CHECK(cb_channel_remaining_ms(&rig.tester.channels[0], &remaining_ms));
    CHECK_EQUAL(remaining_ms, 16000);
    rig_run(15000);
    cb_channel_stop(&rig.tester.channels[0]);
    rig_run(CB_STEP_MS);
    CHECK_EQUAL(closed(), 0);
    CHECK_TEXT(rig_ending(), "stopped stop_requested");
}

static void keep_the_first_level(cb_readings *readings) {
    readings->load_mA = -4 * readings->voltage_mV * 1000 / CB_LOAD_RESISTOR_MOHM;
}

static void a_relay_that_lets_go_late_is_no_over_current(void) {
    rig_power_up(0);
    start_rated(6, CAR_MAH, 500);
    rig_run(15990);
    rig.batteries[0].tamper = keep_the_first_level;
    rig_run(50);
    rig.batteries[0].tamper = NULL;
    rig_run(WHOLE_CYCLE_MS);
    CHECK_TEXT(rig_ending(), "completed");
}

/* The classic board's two loads are separate, so the lighter one then adds to the welded one. */
static void a_first_level_that_welds_raises_the_alarm_without_a_current_sensor(void) {
    rig_power_up_classic();
    start_rated(6, CAR_MAH, 500);
    rig.batteries[0].loaded_mV = 11000;
    rig_run(16010);
    rig.batteries[0].loaded_mV = 10400;
    rig_run(1990);
    rig.batteries[0].loaded_mV = 11000;
    rig.batteries[0].load_welded = true;
    rig_run(1000);
    CHECK(rig.outputs.alarm);
}

static void a_6_V_test_refuses_12_V_and_no_load_closes_on_24_V(void) {
    rig_power_up(0);
    CHECK_EQUAL(start_rated(12, CAR_MAH, 500), CB_REPLY_UNSUPPORTED_BATTERY);
    CHECK_EQUAL(start_rated(6, 0, 39), CB_REPLY_UNSUPPORTED_RATING);
    CHECK_EQUAL(start_rated(3, CAR_MAH, 500), CB_REPLY_ACCEPTED);
    rig.batteries[0].open_mV = 12700;
    rig_run(2000);
    CHECK_TEXT(rig_ending(), "refused voltage_high");
    CHECK_EQUAL(rig.loaded_ms, 0);
}

static void refuses_a_battery_that_the_board_has_no_load_for(void) {
    rig_power_up(0);
    CHECK_EQUAL(rig_start_load_test(3999), CB_REPLY_UNSUPPORTED_RATING);
    CHECK_EQUAL(rig_start(rig_request(CB_PROCEDURE_LOAD_TEST, CB_LIFEPO4, 4, CAR_MAH)),
                CB_REPLY_UNSUPPORTED_BATTERY);
    rig.board.channels[0].resistors_fitted = 1;
    CHECK_EQUAL(rig_start_load_test(CAR_MAH), CB_REPLY_UNSUPPORTED_RATING);
    CHECK_EQUAL(rig_start_load_test(180000), CB_REPLY_UNSUPPORTED_RATING);
    CHECK_EQUAL(rig_start_load_test(18000), CB_REPLY_ACCEPTED);
}

static void starts_only_inside_the_start_conditions(void) {
    static const struct {
        int32_t rest_mV;
        int16_t temp_dC;
        const char *ending;
    } table[] = {
        {12200, 499, "open"},
        {13800, -200, "open"},
        {12199, 250, "refused voltage_low"},
        {13801, 250, "refused voltage_high"},
        {12700, 500, "refused too_hot"},
        {20, 250, "refused no_battery"},
        {-12700, 250, "refused reversed"},
    };
    for (size_t i = 0; i < CB_COUNT(table); i++) {
        rig_power_up(0);
        rig.batteries[0].open_mV = table[i].rest_mV;
        rig.batteries[0].temp_dC = table[i].temp_dC;
        start_and_run(2000);
        CHECK_TEXT(rig_ending(), table[i].ending);
        CHECK_EQUAL(rig_received[1].message.body.samples.samples[0].voltage_mV, table[i].rest_mV);
        CHECK_EQUAL(rig.loaded_ms > 0, i < 2);
        CHECK_EQUAL(rig_start_load_test(CAR_MAH), i < 2 ? CB_REPLY_BUSY : CB_REPLY_ACCEPTED);
    }
}

static void a_stop_at_any_moment_opens_the_load_in_one_step(void) {
    for (uint32_t stop_ms = 0; stop_ms < 23000; stop_ms += 330) {
        rig_power_up(0);
        start_and_run(stop_ms);
        const uint32_t loaded_ms = rig.loaded_ms;
        cb_channel_stop(&rig.tester.channels[0]);
        rig_run(WHOLE_CYCLE_MS);
        CHECK(rig.loaded_ms <= loaded_ms + CB_STEP_MS);
        CHECK_EQUAL(rig.fan_ms, rig.loaded_ms == 0 ? 0 : rig.loaded_ms + 45000);
        CHECK_TEXT(rig_ending(), stop_ms < 16000 ? "stopped stop_requested" : "completed");
    }
}

static void no_run_starts_during_a_run_or_its_cooldown(void) {
    rig_power_up(0);
    start_and_run(5000);
    CHECK_EQUAL(rig_start_load_test(CAR_MAH), CB_REPLY_BUSY);
    rig_run(55990);
    cb_channel_stop(&rig.tester.channels[0]);
    CHECK_EQUAL(rig_start_load_test(CAR_MAH), CB_REPLY_COOLING);
    CHECK_EQUAL(rig_start(rig_request(CB_PROCEDURE_CHARGE, CB_AGM, 6, CAR_MAH)), CB_REPLY_COOLING);
    rig_run(10);
    start_and_run(WHOLE_CYCLE_MS);
    CHECK_EQUAL(rig.loaded_ms, 30000);
    CHECK_EQUAL(rig_last_message()->run, 2);
}

static void the_buzzer_tells_accepted_done_and_fault_apart(void) {
    rig_power_up(0);
    start_and_run(20000);
    CHECK_EQUAL(rig.beeps, 1);
    rig_run(WHOLE_CYCLE_MS);
    CHECK_EQUAL(rig.beeps, 1 + 2);
    rig.batteries[0].open_mV = 11000;
    start_and_run(5000);
    CHECK_EQUAL(rig.beeps, 1 + 2 + 1 + 5);
}

static void the_led_beats_once_a_second(void) {
    rig_power_up(500);
    rig_run(10000);
    CHECK_EQUAL(rig.led_beats, 10);
}

static void a_board_without_a_load_current_sensor_reports_V_over_R(void) {
    rig_power_up_classic();
    rig.batteries[0].loaded_mV = 9900;
    start_and_run(3000);
    CHECK(!rig_received[0].message.body.start.current_measured);
    CHECK_EQUAL(rig_received[1].message.body.samples.samples[0].current_mA, 0);
    CHECK_EQUAL(rig_last_message()->body.samples.samples[0].current_mA, -120000);
    rig_run(WHOLE_CYCLE_MS);
    CHECK_TEXT(rig_ending(), "completed");
}

static void a_run_is_dated_only_once_the_clock_is_set_and_no_duration_follows_the_clock(void) {
    rig_power_up(7000);
    start_and_run(5000);
    cb_tester_set_clock(&rig.tester, 2085978496000U);
    rig_run(WHOLE_CYCLE_MS);
    CHECK_EQUAL(rig_received[0].message.body.start.unix_ms, 0);
    CHECK_EQUAL(rig.loaded_ms, 15000);
    cb_tester_set_clock(&rig.tester, 1700000000000U);
    rig_run(500);
    start_and_run(CB_STEP_MS);
    CHECK_EQUAL(rig_last_message()->body.start.unix_ms, 1700000000500U);
}

void load_test_tests(void) {
    RUN(loads_for_15_s_and_cools_for_45_s_even_across_the_counter_wrap);
    RUN(records_rest_load_and_recovery_every_100_ms);
    RUN(each_class_passes_at_its_limit_and_fails_just_under_it);
    RUN(above_75_Ah_uses_every_resistor_and_gives_no_verdict);
    RUN(a_rating_gets_the_resistors_nearest_half_of_it_and_then_a_lighter_level);
    RUN(the_class_verdict_is_taken_before_the_lighter_level);
    RUN(the_countdown_and_a_stop_cover_both_levels);
    RUN(a_relay_that_lets_go_late_is_no_over_current);
    RUN(a_first_level_that_welds_raises_the_alarm_without_a_current_sensor);
    RUN(a_6_V_test_refuses_12_V_and_no_load_closes_on_24_V);
    RUN(refuses_a_battery_that_the_board_has_no_load_for);
    RUN(starts_only_inside_the_start_conditions);
    RUN(a_stop_at_any_moment_opens_the_load_in_one_step);
    RUN(no_run_starts_during_a_run_or_its_cooldown);
    RUN(the_buzzer_tells_accepted_done_and_fault_apart);
    RUN(the_led_beats_once_a_second);
    RUN(a_board_without_a_load_current_sensor_reports_V_over_R);
    RUN(a_run_is_dated_only_once_the_clock_is_set_and_no_duration_follows_the_clock);
}
