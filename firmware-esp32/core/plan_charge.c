/* The stages of each charger. */
#include "numbers.h"
#include "planning.h"

#define HOURS(count) ((count)*CB_MS_PER_HOUR)
#define REFERENCE_TEMP_DC 250
/* Per cell. Stationary 2 V cells are compensated less than blocks. */
#define BLOCK_UV_PER_DC (-550)
#define CELL_UV_PER_DC (-400)
/* In the cold, compensation would otherwise raise the set-point to the fault limit. */
#define HIGHEST_LEAD_ACID_SET_MV 2600
#define RELAY_FULL_MV 14300
#define RELAY_FULL_MA 100

static int32_t at_rate_mA(const cb_request *request, int32_t rate) {
    return cb_max((int32_t)((int64_t)request->rated_mAh * rate / 1000), CB_SMALLEST_CURRENT_MA);
}

int32_t cb_plan_most_charge_mA(const cb_channel_spec *spec, const cb_request *request) {
    const int32_t top_mV = cb_profiles[request->chemistry].fault_mV * request->cells;
    return top_mV <= CB_SINGLE_CELL_MV ? spec->max_cell_charge_mA : spec->max_charge_mA;
}

cb_reply cb_plan_charge_limits(const cb_channel_spec *spec, cb_plan *plan) {
    cb_request *request = &plan->request;
    const cb_profile *profile = &cb_profiles[request->chemistry];
    plan->limits.coldest_dC = profile->coldest_charge_dC;
    plan->limits.hottest_dC = profile->hottest_charge_dC;
    plan->limits.most_mAh = request->rated_mAh * 3 / 2;
    if (spec->charger == CB_CHARGER_RELAY) {
        /* Its supply is fixed, and too high for gel. */
        const bool suits =
            profile->family == CB_LEAD_ACID && request->chemistry != CB_GEL && request->cells == 6;
        if (!suits) {
            return CB_REPLY_UNSUPPORTED_BATTERY;
        }
        if (request->current_mA != 0) {
            return CB_REPLY_UNSAFE_CURRENT;
        }
        return request->charge_mV == 0 ? CB_REPLY_ACCEPTED : CB_REPLY_UNSAFE_VOLTAGE;
    }
    if (plan->limits.fault_mV > spec->max_charge_mV) {
        return CB_REPLY_UNSUPPORTED_BATTERY;
    }
    if (!cb_plan_choose(&request->charge_mV, profile->charge_mV, request->cells)) {
        return CB_REPLY_UNSAFE_VOLTAGE;
    }
    plan->highest_set_mV = request->charge_mV;
    if (profile->family == CB_LEAD_ACID) {
        plan->highest_set_mV = HIGHEST_LEAD_ACID_SET_MV * request->cells;
        plan->set_uV_per_dC =
            request->cells == 1 ? CELL_UV_PER_DC : BLOCK_UV_PER_DC * request->cells;
    }
    return CB_REPLY_ACCEPTED;
}

typedef struct {
    cb_phase phase;
    uint32_t limit_ms;
} named_stage;

/* Gently while very low; then a constant current; then a constant voltage until it is full. */
static void add_three_stages(cb_plan *plan, named_stage gentle, named_stage fast, named_stage top) {
    const cb_request *request = &plan->request;
    const cb_profile *profile = &cb_profiles[request->chemistry];
    const cb_stage stages[] = {
        {gentle.phase, CB_POWER_CHARGE, gentle.limit_ms, CB_UNTIL_RISEN,
         .until_mV = profile->gentle_mV * request->cells, .set_mV = request->charge_mV,
         .most_mA = at_rate_mA(request, profile->gentle_rate)},
        {fast.phase, CB_POWER_CHARGE, fast.limit_ms, CB_UNTIL_AT_SET_VOLTAGE,
         .set_mV = request->charge_mV},
        {top.phase, CB_POWER_CHARGE, top.limit_ms, CB_UNTIL_FULL,
         .until_mA = at_rate_mA(request, profile->full_rate), .set_mV = request->charge_mV},
    };
    for (unsigned i = 0; i < CB_COUNT(stages); i++) {
        cb_plan_add(plan, stages[i]);
    }
}

static cb_reply add_lead_acid(cb_plan *plan) {
    cb_request *request = &plan->request;
    add_three_stages(plan, (named_stage){CB_PHASE_TRICKLE, HOURS(8)},
                     (named_stage){CB_PHASE_BULK, HOURS(72)},
                     (named_stage){CB_PHASE_ABSORPTION, HOURS(8)});
    if (request->service_step == CB_SERVICE_CHARGE) {
        return CB_REPLY_ACCEPTED;
    }
    if (!cb_plan_choose(&request->float_mV, cb_profiles[request->chemistry].float_mV,
                        request->cells) ||
        request->float_mV > request->charge_mV) {
        return CB_REPLY_UNSAFE_VOLTAGE;
    }
    if (!cb_plan_choose(&request->duration_s,
                        (cb_range){1, CB_LONGEST_DURATION_S, CB_LONGEST_DURATION_S}, 1)) {
        return CB_REPLY_UNSAFE_DURATION;
    }
    cb_plan_add(plan, (cb_stage){.phase = CB_PHASE_FLOAT,
                                 .power = CB_POWER_CHARGE,
                                 .limit_ms = (uint32_t)request->duration_s * CB_MS_PER_S,
                                 .set_mV = request->float_mV,
                                 .is_after_work = true});
    return CB_REPLY_ACCEPTED;
}

static cb_reply add_regulated(const cb_channel_spec *spec, cb_plan *plan) {
    cb_request *request = &plan->request;
    const cb_profile *profile = &cb_profiles[request->chemistry];
    plan->current_mA =
        cb_plan_currents(request, profile->charge_rate, cb_plan_most_charge_mA(spec, request));
    if (!cb_plan_choose(&request->current_mA, plan->current_mA, 1)) {
        return CB_REPLY_UNSAFE_CURRENT;
    }
    switch (profile->family) {
    case CB_LEAD_ACID:
        return add_lead_acid(plan);
    case CB_LITHIUM:
        plan->longest_ms = HOURS(10);
        add_three_stages(plan, (named_stage){CB_PHASE_PRECHARGE, 30 * CB_MS_PER_MINUTE},
                         (named_stage){CB_PHASE_CONSTANT_CURRENT, HOURS(10)},
                         (named_stage){CB_PHASE_CONSTANT_VOLTAGE, HOURS(10)});
        break;
    case CB_NICKEL:
        /* No voltage is held: that would hide the peak, and the limit is a fault. */
        cb_plan_add(plan, (cb_stage){CB_PHASE_CONSTANT_CURRENT, CB_POWER_CHARGE, HOURS(3),
                                     CB_UNTIL_PEAKED,
                                     .until_mV = profile->peak_drop_mV * request->cells});
        break;
    }
    return CB_REPLY_ACCEPTED;
}

cb_reply cb_plan_charge(const cb_channel_spec *spec, cb_plan *plan) {
    cb_reply reply = cb_plan_charge_limits(spec, plan);
    if (reply != CB_REPLY_ACCEPTED) {
        return reply;
    }
    if (spec->charger == CB_CHARGER_RELAY) {
        cb_plan_add(plan, (cb_stage){CB_PHASE_CHARGING, CB_POWER_CHARGE, HOURS(30), CB_UNTIL_FULL,
                                     .until_mV = RELAY_FULL_MV, .until_mA = RELAY_FULL_MA});
        /* With the clamps off, its own supply reads as a full battery until the relay opens. */
        cb_plan_add(plan, (cb_stage){.phase = CB_PHASE_RELAXATION,
                                     .limit_ms = 2 * CB_MS_PER_S,
                                     .needs_battery = true});
    } else {
        reply = add_regulated(spec, plan);
    }
    cb_plan_add_recovery(plan);
    return reply;
}

int32_t cb_plan_set_mV(const cb_plan *plan, const cb_stage *stage, int32_t temp_dC) {
    if (stage->set_mV == 0) {
        return 0;
    }
    return cb_min(stage->set_mV + (temp_dC - REFERENCE_TEMP_DC) * plan->set_uV_per_dC / 1000,
                  plan->highest_set_mV);
}
