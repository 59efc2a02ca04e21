#include "service.h"

/* Below these, a weak result of six cells may be no more than a lack of charge. */
#define CHARGED_MV 12400
#define CHARGED_SEALED_MV 12600
/* Just charged and no higher than this, it has a shorted cell, and would only boil. */
#define FIVE_CELLS_MV 10800

cb_request cb_service_request(const cb_request *service, cb_service_step step) {
    static const cb_procedure procedures[] = {
        [CB_SERVICE_TEST] = CB_PROCEDURE_LOAD_TEST,
        [CB_SERVICE_CHARGE] = CB_PROCEDURE_CHARGE,
        [CB_SERVICE_REST] = CB_PROCEDURE_MONITOR,
        [CB_SERVICE_RETEST] = CB_PROCEDURE_LOAD_TEST,
    };
    cb_request request = *service;
    request.procedure = procedures[step];
    request.service_step = step;
    request.charged_recently = service->charged_recently || step == CB_SERVICE_RETEST;
    request.current_mA = step == CB_SERVICE_CHARGE ? service->current_mA : 0;
    request.charge_mV = step == CB_SERVICE_CHARGE ? service->charge_mV : 0;
    request.duration_s = step == CB_SERVICE_REST ? service->duration_s : 0;
    request.float_mV = 0;
    request.cutoff_mV = 0;
    return request;
}

static bool needs_charge(const cb_run *test) {
    const cb_request *request = &test->plan.request;
    const int32_t rest_mV = cb_run_rest_mV(test) * 6 / request->cells;
    const bool sealed = request->chemistry == CB_AGM || request->chemistry == CB_GEL;
    const bool measured =
        test->end.outcome == CB_OUTCOME_COMPLETED || test->end.reason == CB_REASON_VOLTAGE_LOW;
    return measured && rest_mV < (sealed ? CHARGED_SEALED_MV : CHARGED_MV) &&
           !(request->charged_recently && rest_mV <= FIVE_CELLS_MV);
}

cb_service_step cb_service_after(const cb_run *run) {
    const bool completed = run->end.outcome == CB_OUTCOME_COMPLETED;
    switch (run->stop_requested ? CB_SERVICE_NONE : run->plan.request.service_step) {
    case CB_SERVICE_TEST:
        return needs_charge(run) ? CB_SERVICE_CHARGE : CB_SERVICE_NONE;
    case CB_SERVICE_CHARGE:
        return completed ? CB_SERVICE_REST : CB_SERVICE_NONE;
    case CB_SERVICE_REST:
        return completed ? CB_SERVICE_RETEST : CB_SERVICE_NONE;
    default:
        return CB_SERVICE_NONE;
    }
}
