#include "check.h"
#include "rig.h"

#include <string.h>

static rig_battery *const battery = &rig.batteries[0];

static void service(int32_t rest_mV, bool charged_recently) {
    rig_power_up(0);
    rig.board.channel_count = 1;
    battery->open_mV = rest_mV;
    cb_request request = rig_request(CB_PROCEDURE_LOAD_TEST, CB_FLOODED, 6, 60000);
    request.service_step = CB_SERVICE_TEST;
    request.charged_recently = charged_recently;
    request.duration_s = 60;
    memcpy(request.battery, "VAN", 4);
    CHECK_EQUAL(rig_start(request), CB_REPLY_ACCEPTED);
}

static void fill_the_battery(void) {
    battery->open_mV = 14275;
    rig_run_phase(120000);
    rig_run_phase(120000);
    battery->open_mV = 12700;
}

static void a_flat_battery_is_charged_rested_and_tested_again_with_no_network(void) {
    static const cb_procedure expected[] = {CB_PROCEDURE_LOAD_TEST, CB_PROCEDURE_CHARGE,
                                            CB_PROCEDURE_MONITOR, CB_PROCEDURE_LOAD_TEST};
    for (int32_t rest_mV = 11900; rest_mV <= 12300; rest_mV += 400) {
        service(rest_mV, false);
        rig.online = false;
        rig_run(65000);
        CHECK_EQUAL(rig_phase(), CB_PHASE_BULK);
        fill_the_battery();
        rig_run(200000);
        rig_receive_all();
        size_t runs = 0;
        for (uint32_t i = 0; i < rig.received_count; i++) {
            const cb_request *request = &rig_received[i].message.body.start.request;
            if (rig_received[i].message.type == CB_MESSAGE_START && runs++ < CB_COUNT(expected)) {
                CHECK_EQUAL(request->procedure, expected[runs - 1]);
                CHECK_EQUAL(request->charged_recently, runs == 4);
                CHECK_TEXT(request->battery, "VAN");
            }
        }
        CHECK_EQUAL(runs, 4);
        CHECK_EQUAL(rig_last_message()->body.end.verdict, CB_VERDICT_PASS);
    }
}

static void agm_and_6_V_are_charged_by_their_own_rest_voltage(void) {
    static const struct {
        cb_chemistry chemistry;
        int32_t cells, rest_mV;
        uint32_t runs;
    } table[] = {{CB_AGM, 6, 12600, 1},
                 {CB_AGM, 6, 12599, 2},
                 {CB_FLOODED, 3, 6200, 1},
                 {CB_FLOODED, 3, 6199, 2}};
    for (size_t i = 0; i < CB_COUNT(table); i++) {
        rig_power_up(0);
        battery->open_mV = table[i].rest_mV;
        cb_request request =
            rig_request(CB_PROCEDURE_LOAD_TEST, table[i].chemistry, table[i].cells, 60000);
        request.service_step = CB_SERVICE_TEST;
        CHECK_EQUAL(rig_start(request), CB_REPLY_ACCEPTED);
        rig_run(70000);
        CHECK_EQUAL(rig.tester.runs, table[i].runs);
    }
}

static void it_ends_after_the_test_unless_a_charge_would_help(void) {
    static const struct {
        int32_t rest_mV;
        bool charged_recently;
        uint32_t runs;
    } table[] = {{12400, false, 1}, {12399, false, 2}, {10500, true, 1},
                 {10500, false, 2}, {14000, false, 1}, {-12000, false, 1}};
    for (size_t i = 0; i < CB_COUNT(table); i++) {
        service(table[i].rest_mV, table[i].charged_recently);
        rig_run(70000);
        CHECK_EQUAL(rig.tester.runs, table[i].runs);
    }
}

static void a_stop_at_any_step_ends_all_of_it(void) {
    for (uint32_t stop_ms = 500; stop_ms < 70000; stop_ms += 4500) {
        service(12300, false);
        rig_run(stop_ms);
        const uint32_t runs = rig.tester.runs;
        cb_channel_stop(&rig.tester.channels[0]);
        rig_run(70000);
        CHECK_EQUAL(rig.tester.runs, runs);
        CHECK_EQUAL(rig_phase(), CB_PHASE_IDLE);
    }
}

static void a_fault_in_the_charge_ends_it_and_an_unfit_charger_never_begins_it(void) {
    service(11900, false);
    rig_run(10000);
    battery->temp_dC = 500;
    rig_run(70000);
    CHECK_TEXT(rig_ending(), "fault too_hot");
    CHECK_EQUAL(rig.tester.runs, 2);

    rig_power_up_classic();
    cb_request gel = rig_request(CB_PROCEDURE_LOAD_TEST, CB_GEL, 6, 60000);
    gel.service_step = CB_SERVICE_TEST;
    CHECK_EQUAL(rig_start(gel), CB_REPLY_UNSUPPORTED_BATTERY);
}

void service_tests(void) {
    RUN(a_flat_battery_is_charged_rested_and_tested_again_with_no_network);
    RUN(agm_and_6_V_are_charged_by_their_own_rest_voltage);
    RUN(it_ends_after_the_test_unless_a_charge_would_help);
    RUN(a_stop_at_any_step_ends_all_of_it);
    RUN(a_fault_in_the_charge_ends_it_and_an_unfit_charger_never_begins_it);
}
