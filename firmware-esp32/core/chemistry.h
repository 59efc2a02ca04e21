/* What each chemistry wants and bears. Voltages are per cell; rates are thousandths of C. */
#ifndef CB_CHEMISTRY_H
#define CB_CHEMISTRY_H

#include <stdint.h>

/* Stored by number: add to the end. */
typedef enum {
    CB_FLOODED,
    CB_EFB,
    CB_AGM,
    CB_GEL,
    CB_LI_ION,
    CB_LIFEPO4,
    CB_NIMH,
    CB_NICD,
    CB_CHEMISTRIES
} cb_chemistry;

typedef enum { CB_LEAD_ACID, CB_LITHIUM, CB_NICKEL } cb_family;

/* A default, and how far a request may move it. */
typedef struct {
    int32_t lowest;
    int32_t usual;
    int32_t highest;
} cb_range;

typedef struct {
    const char *name;
    cb_family family;
    /* A rest voltage outside these is another battery, or one beyond saving. */
    int32_t lowest_rest_mV;
    int32_t highest_rest_mV;
    int32_t fault_mV;
    int16_t coldest_charge_dC;
    int16_t hottest_charge_dC;
    cb_range charge_rate;
    cb_range discharge_rate;
    cb_range charge_mV;
    cb_range float_mV;
    cb_range cutoff_mV;
    /* Below gentle_mV it gets only gentle_rate. */
    int32_t gentle_mV;
    int32_t gentle_rate;
    /* Full once the current has fallen to full_rate, or the voltage by peak_drop_mV. */
    int32_t full_rate;
    int32_t peak_drop_mV;
} cb_profile;

extern const cb_profile cb_profiles[CB_CHEMISTRIES];

#endif
