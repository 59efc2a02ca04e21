#include "check.h"
#include "rig.h"

#define WHOLE_CYCLE_MS 62000U
#define CAR_MAH 60000U

static void check_end(cb_outcome outcome, cb_reason reason, cb_verdict verdict) {
    const cb_message *last = rig_last_message();
    CHECK_EQUAL(last->type, CB_MESSAGE_END);
    CHECK_EQUAL(last->body.end.outcome, outcome);
    CHECK_EQUAL(last->body.end.reason, reason);
    CHECK_EQUAL(last->body.end.verdict, verdict);
}

static void start_and_run(uint32_t duration_ms) {
    CHECK_EQUAL(rig_start(CAR_MAH), CB_REPLY_ACCEPTED);
    rig_run(duration_ms);
}

static void loads_for_15_s_and_cools_for_45_s_even_across_the_counter_wrap(void) {
    const uint32_t power_up_ms[] = {0, UINT32_MAX - 500, UINT32_MAX - 8000, UINT32_MAX - 30000};
    for (size_t i = 0; i < sizeof power_up_ms / sizeof power_up_ms[0]; i++) {
        rig_power_up(power_up_ms[i]);
        start_and_run(990);
        CHECK_EQUAL(rig.outputs.load_resistors, 0);
        rig_run(WHOLE_CYCLE_MS);
        CHECK_EQUAL(rig.loaded_ms, 15000);
        CHECK_EQUAL(rig.fan_ms, 15000 + 45000);
        check_end(CB_OUTCOME_COMPLETED, CB_REASON_NONE, CB_VERDICT_PASS);
    }
}

static void records_rest_load_and_recovery_every_100_ms(void) {
    rig_power_up(0);
    start_and_run(WHOLE_CYCLE_MS);
    uint32_t per_phase[CB_PHASE_COOLDOWN + 1] = {0};
    uint32_t index = 0;
    for (uint32_t seq = 2; seq < rig_last_message()->seq; seq++) {
        const cb_samples_body *body = &rig_message(seq)->body.samples;
        for (uint8_t i = 0; i < body->count; i++, index++) {
            CHECK_EQUAL(body->samples[i].t_ms, index == 0 ? RIG_STEP_MS : index * 100);
            CHECK_EQUAL(body->samples[i].voltage_mV, body->phase == CB_PHASE_LOAD ? 11300 : 12700);
            per_phase[body->phase]++;
        }
    }
    CHECK_EQUAL(per_phase[CB_PHASE_REST], 11);
    CHECK_EQUAL(per_phase[CB_PHASE_LOAD], 150);
    CHECK_EQUAL(per_phase[CB_PHASE_RECOVERY], 50);
}

static void check_class(uint32_t rated_mAh, uint8_t resistors, int32_t end_mV, cb_verdict verdict) {
    rig_power_up(0);
    rig.under_load.voltage_mV = end_mV;
    rig_start(rated_mAh);
    rig_run(2000);
    CHECK_EQUAL(rig.outputs.load_resistors, resistors);
    rig_run(20000);
    check_end(CB_OUTCOME_COMPLETED, CB_REASON_NONE, verdict);
}

static void each_class_passes_at_its_limit_and_fails_just_under_it(void) {
    static const struct {
        uint32_t low_mAh, high_mAh;
        uint8_t resistors;
        int32_t pass_mV;
    } table[] = {
        {4000, 7200, 1, 9600},    {7800, 12000, 1, 10000},  {13000, 18000, 1, 10400},
        {19000, 26000, 1, 10800}, {27000, 35400, 1, 11200}, {35600, 50000, 2, 10200},
        {51000, 60000, 2, 10400}, {61000, 75000, 2, 10600},
    };
    for (size_t i = 0; i < sizeof table / sizeof table[0]; i++) {
        check_class(table[i].low_mAh, table[i].resistors, table[i].pass_mV, CB_VERDICT_PASS);
        check_class(table[i].high_mAh, table[i].resistors, table[i].pass_mV, CB_VERDICT_PASS);
        check_class(table[i].low_mAh, table[i].resistors, table[i].pass_mV - 1, CB_VERDICT_FAIL);
        check_class(table[i].high_mAh, table[i].resistors, table[i].pass_mV - 1, CB_VERDICT_FAIL);
    }
}

static void above_75_Ah_uses_every_resistor_and_gives_no_verdict(void) {
    check_class(76000, 4, 11300, CB_VERDICT_NONE);
    rig_power_up(0);
    rig.tester.board.resistors_fitted = 3;
    rig_start(180000);
    rig_run(2000);
    CHECK_EQUAL(rig.outputs.load_resistors, 3);
}

static void refuses_a_battery_that_the_board_has_no_load_for(void) {
    rig_power_up(0);
    CHECK_EQUAL(rig_start(3999), CB_REPLY_UNSUPPORTED_RATING);
    rig.tester.board.resistors_fitted = 1;
    CHECK_EQUAL(rig_start(CAR_MAH), CB_REPLY_UNSUPPORTED_RATING);
    CHECK_EQUAL(rig_start(180000), CB_REPLY_UNSUPPORTED_RATING);
    CHECK_EQUAL(rig_start(18000), CB_REPLY_ACCEPTED);
}

typedef struct {
    cb_readings readings;
    cb_reason reason;
} condition;

static void starts_only_inside_the_start_conditions(void) {
    static const condition table[] = {
        {{12200, 0, 499, true, false}, CB_REASON_NONE},
        {{13800, 0, -200, true, false}, CB_REASON_NONE},
        {{12199, 0, 250, true, false}, CB_REASON_VOLTAGE_LOW},
        {{13801, 0, 250, true, false}, CB_REASON_VOLTAGE_HIGH},
        {{12700, 0, 500, true, false}, CB_REASON_TOO_HOT},
        {{12700, 0, 250, false, false}, CB_REASON_TEMP_SENSOR},
        {{12700, 0, 250, true, true}, CB_REASON_SENSOR_SATURATED},
        {{20, 0, 250, true, false}, CB_REASON_NO_BATTERY},
        {{-12700, 0, 250, true, false}, CB_REASON_REVERSED},
    };
    for (size_t i = 0; i < sizeof table / sizeof table[0]; i++) {
        rig_power_up(0);
        rig.at_rest = table[i].readings;
        start_and_run(2000);
        CHECK_EQUAL(rig.loaded_ms > 0, table[i].reason == CB_REASON_NONE);
        if (table[i].reason != CB_REASON_NONE) {
            check_end(CB_OUTCOME_REFUSED, table[i].reason, CB_VERDICT_NONE);
            CHECK_EQUAL(rig_message(2)->body.samples.samples[0].voltage_mV, rig.at_rest.voltage_mV);
            CHECK_EQUAL(rig_start(CAR_MAH), CB_REPLY_ACCEPTED);
        }
    }
}

static void a_fault_opens_the_load_in_one_step_and_the_fan_runs_on(void) {
    static const condition table[] = {
        {{11300, -126000, 500, true, false}, CB_REASON_TOO_HOT},
        {{11300, -126000, 250, false, false}, CB_REASON_TEMP_SENSOR},
        {{11300, -126000, 250, true, true}, CB_REASON_SENSOR_SATURATED},
        {{0, 0, 250, true, false}, CB_REASON_CONTACT_LOST},
    };
    for (size_t i = 0; i < sizeof table / sizeof table[0]; i++) {
        rig_power_up(0);
        start_and_run(5030);
        rig.under_load = table[i].readings;
        rig_step(RIG_STEP_MS);
        CHECK_EQUAL(rig.outputs.load_resistors, 0);
        check_end(CB_OUTCOME_FAULT, table[i].reason, CB_VERDICT_NONE);
        rig_run(WHOLE_CYCLE_MS);
        CHECK_EQUAL(rig.fan_ms, rig.loaded_ms + 45000);
    }
}

static void a_stop_at_any_moment_opens_the_load_in_one_step(void) {
    for (uint32_t stop_ms = 0; stop_ms < 23000; stop_ms += 110) {
        rig_power_up(0);
        start_and_run(stop_ms);
        const uint32_t loaded_ms = rig.loaded_ms;
        cb_tester_stop(&rig.tester);
        rig_run(WHOLE_CYCLE_MS);
        CHECK(rig.loaded_ms <= loaded_ms + RIG_STEP_MS);
        CHECK_EQUAL(rig.fan_ms, rig.loaded_ms == 0 ? 0 : rig.loaded_ms + 45000);
        if (stop_ms < 16000) {
            check_end(CB_OUTCOME_STOPPED, CB_REASON_STOP_REQUESTED, CB_VERDICT_NONE);
        } else {
            check_end(CB_OUTCOME_COMPLETED, CB_REASON_NONE, CB_VERDICT_PASS);
        }
    }
}

static void no_run_starts_during_a_run_or_its_cooldown(void) {
    rig_power_up(0);
    start_and_run(5000);
    CHECK_EQUAL(rig_start(CAR_MAH), CB_REPLY_BUSY);
    rig_run(55990);
    cb_tester_stop(&rig.tester);
    CHECK_EQUAL(rig_start(CAR_MAH), CB_REPLY_COOLING);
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
    rig.at_rest.voltage_mV = 11000;
    start_and_run(5000);
    CHECK_EQUAL(rig.beeps, 1 + 2 + 1 + 5);
}

static void the_led_beats_once_a_second(void) {
    rig_power_up(500);
    rig_run(10000);
    CHECK_EQUAL(rig.led_beats, 10);
}

static void a_board_without_a_current_sensor_reports_V_over_R(void) {
    rig_power_up(0);
    rig.tester.board.measures_current = false;
    rig.under_load = (cb_readings){9900, 0, 250, true, false};
    start_and_run(3000);
    CHECK(!rig_message(1)->body.start.current_measured);
    CHECK_EQUAL(rig_message(2)->body.samples.samples[0].current_mA, 0);
    CHECK_EQUAL(rig_last_message()->body.samples.samples[0].current_mA, -120000);
}

static void a_run_is_dated_only_once_the_clock_is_set(void) {
    rig_power_up(7000);
    start_and_run(WHOLE_CYCLE_MS);
    CHECK_EQUAL(rig_message(1)->body.start.unix_ms, 0);
    cb_tester_set_clock(&rig.tester, 1700000000000U);
    rig_run(500);
    rig_start(CAR_MAH);
    CHECK_EQUAL(rig_last_message()->body.start.unix_ms, 1700000000500U);
}

void load_test_tests(void) {
    RUN(loads_for_15_s_and_cools_for_45_s_even_across_the_counter_wrap);
    RUN(records_rest_load_and_recovery_every_100_ms);
    RUN(each_class_passes_at_its_limit_and_fails_just_under_it);
    RUN(above_75_Ah_uses_every_resistor_and_gives_no_verdict);
    RUN(refuses_a_battery_that_the_board_has_no_load_for);
    RUN(starts_only_inside_the_start_conditions);
    RUN(a_fault_opens_the_load_in_one_step_and_the_fan_runs_on);
    RUN(a_stop_at_any_moment_opens_the_load_in_one_step);
    RUN(no_run_starts_during_a_run_or_its_cooldown);
    RUN(the_buzzer_tells_accepted_done_and_fault_apart);
    RUN(the_led_beats_once_a_second);
    RUN(a_board_without_a_current_sensor_reports_V_over_R);
    RUN(a_run_is_dated_only_once_the_clock_is_set);
}
