#include "chemistry.h"

#define LEAD_ACID \
    .family = CB_LEAD_ACID, .lowest_rest_mV = 1250, .highest_rest_mV = 2400, .fault_mV = 2700, \
    .coldest_charge_dC = -200, .hottest_charge_dC = 500, .charge_rate = {10, 100, 300}, \
    .discharge_rate = {10, 50, 2000}, .cutoff_mV = {1600, 1750, 2050}, .gentle_mV = 1750, \
    .gentle_rate = 10, .full_rate = 20

#define LITHIUM \
    .family = CB_LITHIUM, .lowest_rest_mV = 2000, .coldest_charge_dC = 0, \
    .hottest_charge_dC = 450, .charge_rate = {200, 400, 500}, .discharge_rate = {20, 200, 1000}, \
    .gentle_rate = 100, .full_rate = 100

/* Slower than 0.5 C, a full cell shows neither the dip in voltage nor the rise in heat. */
#define NICKEL \
    .family = CB_NICKEL, .lowest_rest_mV = 800, .highest_rest_mV = 1600, .fault_mV = 1800, \
    .coldest_charge_dC = 0, .hottest_charge_dC = 500, .charge_rate = {500, 500, 1000}, \
    .discharge_rate = {20, 200, 1000}, .charge_mV = {1800, 1800, 1800}, \
    .cutoff_mV = {900, 1000, 1150}

const cb_profile cb_profiles[CB_CHEMISTRIES] = {
    [CB_FLOODED] = {"flooded", LEAD_ACID, .charge_mV = {2250, 2380, 2470},
                    .float_mV = {2130, 2170, 2300}},
    [CB_EFB] = {"efb", LEAD_ACID, .charge_mV = {2250, 2380, 2470}, .float_mV = {2130, 2170, 2300}},
    [CB_AGM] = {"agm", LEAD_ACID, .charge_mV = {2300, 2450, 2470}, .float_mV = {2200, 2283, 2300}},
    [CB_GEL] = {"gel", LEAD_ACID, .charge_mV = {2300, 2350, 2400}, .float_mV = {2200, 2250, 2300}},
    [CB_LI_ION] = {"li-ion", LITHIUM, .highest_rest_mV = 4250, .fault_mV = 4250,
                   .charge_mV = {3700, 4100, 4200}, .cutoff_mV = {2750, 3000, 3700},
                   .gentle_mV = 3000},
    [CB_LIFEPO4] = {"lifepo4", LITHIUM, .highest_rest_mV = 3650, .fault_mV = 3650,
                    .charge_mV = {3400, 3600, 3600}, .cutoff_mV = {2500, 2500, 3200},
                    .gentle_mV = 2500},
    [CB_NIMH] = {"nimh", NICKEL, .peak_drop_mV = 5},
    [CB_NICD] = {"nicd", NICKEL, .peak_drop_mV = 15},
};
