#include "load_class.h"

#include "numbers.h"

#include <stddef.h>

#define SMALLEST_MAH 4000
#define SMALLEST_CCA 40
#define CLASS_CELLS 6
#define RESISTOR_A_AT_12_V 70
/* No real label asks for more than this, so a mistyped CCA cannot overload a small battery. */
#define MOST_LOAD_A_PER_AH 12

/* A capacity between two classes takes the nearer, so each class ends halfway to the next. */
static const struct {
    int32_t up_to_mAh;
    uint8_t resistors;
    int32_t pass_mV;
} classes[] = {
    {7499, 1, 9600},   {12499, 1, 10000}, {18499, 1, 10400}, {26499, 1, 10800},
    {35499, 1, 11200}, {50499, 2, 10200}, {60499, 2, 10400}, {75000, 2, 10600},
};

/* Above the largest class, every fitted resistor is used, and there must be two. */
static cb_load_class by_capacity(int32_t rated_mAh, uint8_t resistors_fitted) {
    for (size_t i = 0; i < CB_COUNT(classes); i++) {
        if (rated_mAh <= classes[i].up_to_mAh) {
            return (cb_load_class){.number = (uint8_t)(i + 1),
                                   .resistors = classes[i].resistors,
                                   .pass_mV = classes[i].pass_mV};
        }
    }
    return (cb_load_class){.resistors = (uint8_t)cb_max(resistors_fitted, 2)};
}

/* As many as come nearest to half the rated CCA, which is the trade's load. */
static uint8_t resistors_by_cca(const cb_request *request, uint8_t resistors_fitted) {
    const int32_t resistor_A = RESISTOR_A_AT_12_V * request->cells / CLASS_CELLS;
    int32_t load_A = request->rated_cca / 2;
    if (request->rated_mAh != 0) {
        load_A = cb_min(load_A, request->rated_mAh / 1000 * MOST_LOAD_A_PER_AH);
    }
    return (uint8_t)cb_clamp((load_A + resistor_A / 2) / resistor_A, 1, resistors_fitted);
}

bool cb_load_class_for(const cb_request *request, uint8_t resistors_fitted, cb_load_class *out) {
    const bool has_capacity = request->rated_mAh != 0;
    if (has_capacity ? request->rated_mAh < SMALLEST_MAH : request->rated_cca < SMALLEST_CCA) {
        return false;
    }
    const cb_load_class usual = by_capacity(request->rated_mAh, resistors_fitted);
    uint8_t resistors = usual.resistors;
    if (request->rated_cca != 0) {
        resistors = resistors_by_cca(request, resistors_fitted);
    } else if (resistors > resistors_fitted) {
        return false;
    } else {
        /* At half the voltage, the class's current takes twice the resistors. */
        resistors = (uint8_t)cb_min(resistors * CLASS_CELLS / request->cells, resistors_fitted);
    }
    const bool is_class_load =
        has_capacity && request->cells == CLASS_CELLS && resistors == usual.resistors;
    *out = is_class_load ? usual : (cb_load_class){.resistors = resistors};
    if (request->rated_cca != 0 && resistors > 1) {
        out->second_resistors = (uint8_t)((resistors + 1) / 2);
    }
    return true;
}
