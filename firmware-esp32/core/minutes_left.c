#include "minutes_left.h"

#include "numbers.h"

#define LARGEST_VALUE 10000000
#define SAME_CURRENT_PERCENT 5

static bool is_ascending(const int32_t *values, uint8_t count, bool strictly) {
    for (uint8_t i = 0; i < count; i++) {
        const int32_t least = (i == 0 ? 0 : values[i - 1]) + (strictly ? 1 : 0);
        if (values[i] < least || values[i] > LARGEST_VALUE) {
            return false;
        }
    }
    return true;
}

bool cb_charge_table_is_valid(const cb_charge_table *table) {
    bool valid = table->points >= 2 && table->curves >= 1 &&
                 is_ascending(table->voltage_mV, table->points, true) &&
                 is_ascending(table->current_mA, table->curves, true);
    for (uint8_t i = 0; i < table->curves; i++) {
        valid = valid && is_ascending(table->left_mAh[i], table->points, false);
    }
    return valid;
}

/* Holds the ends. */
static int32_t interpolate(const int32_t *xs, const int32_t *ys, uint8_t count, int32_t x) {
    if (x <= xs[0]) {
        return ys[0];
    }
    for (uint8_t i = 1; i < count; i++) {
        if (x < xs[i]) {
            return ys[i - 1] +
                   (int32_t)((int64_t)(ys[i] - ys[i - 1]) * (x - xs[i - 1]) / (xs[i] - xs[i - 1]));
        }
    }
    return ys[count - 1];
}

cb_minutes_left cb_minutes_left_at(const cb_charge_table *table, int32_t voltage_mV,
                                   int32_t current_mA) {
    if (table->curves == 0 || current_mA <= 0) {
        return (cb_minutes_left){.known = false};
    }
    int32_t left_mAh[CB_TABLE_CURVES];
    for (uint8_t i = 0; i < table->curves; i++) {
        left_mAh[i] = interpolate(table->voltage_mV, table->left_mAh[i], table->points, voltage_mV);
    }
    const int32_t mAh = interpolate(table->current_mA, left_mAh, table->curves, current_mA);
    const int32_t nearest_mA =
        cb_clamp(current_mA, table->current_mA[0], table->current_mA[table->curves - 1]);
    return (cb_minutes_left){
        .known = true,
        .extrapolated =
            cb_abs(current_mA - nearest_mA) * 100 > (int64_t)nearest_mA * SAME_CURRENT_PERCENT,
        .minutes = (mAh * 60 + current_mA / 2) / current_mA,
    };
}
