/* Minutes left in a discharge, from reference curves that come with the command. */
#ifndef CB_MINUTES_LEFT_H
#define CB_MINUTES_LEFT_H

#include <stdbool.h>
#include <stdint.h>

#define CB_TABLE_POINTS 24
#define CB_TABLE_CURVES 4

/* On each curve, the charge left from each voltage down to the cut-off. No curves: no table. */
typedef struct {
    uint8_t points;
    uint8_t curves;
    int32_t voltage_mV[CB_TABLE_POINTS]; /* ascending */
    int32_t current_mA[CB_TABLE_CURVES]; /* ascending magnitudes */
    int32_t left_mAh[CB_TABLE_CURVES][CB_TABLE_POINTS];
} cb_charge_table;

typedef struct {
    bool known;
    bool extrapolated; /* no curve was measured at, or on both sides of, this current */
    int32_t minutes;
} cb_minutes_left;

bool cb_charge_table_is_valid(const cb_charge_table *table);
/* Interpolates the charge left, not the minutes: those are far from linear in the current. */
cb_minutes_left cb_minutes_left_at(const cb_charge_table *table, int32_t voltage_mV,
                                   int32_t current_mA);

#endif
