/* Chooses which of a long run's samples to keep: all at a step, few where nothing changes. */
#ifndef CB_THINNING_H
#define CB_THINNING_H

#include "message.h"

#define CB_LONGEST_GAP_MS 30000U

typedef struct {
    /* Changes below these are noise. */
    int32_t noise_mV;
    int32_t noise_mA;
    cb_sample kept;
    cb_sample previous;
    uint32_t full_rate_until_ms;
} cb_thinning;

/* A voltage loop turns its sensor's noise into a share of the set current, so that counts too. */
cb_thinning cb_thinning_begin(const cb_channel_spec *spec, int32_t set_mA);
/* Something is about to change on purpose. */
void cb_thinning_expect_step(cb_thinning *thinning, uint32_t t_ms);
void cb_thinning_expect_current(cb_thinning *thinning, int32_t from_mA, int32_t to_mA,
                                uint32_t t_ms);
/* Returns how many samples it put in out: none, this one, or the one before a jump and this one. */
int cb_thinning_take(cb_thinning *thinning, cb_sample sample, bool must_keep, cb_sample out[2]);

#endif
