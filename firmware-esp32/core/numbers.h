#ifndef CB_NUMBERS_H
#define CB_NUMBERS_H

#include <stdint.h>

#define CB_MS_PER_S 1000U
#define CB_MS_PER_MINUTE 60000U
#define CB_MS_PER_HOUR 3600000U
#define CB_COUNT(array) (sizeof(array) / sizeof((array)[0]))

static inline int32_t cb_min(int32_t a, int32_t b) {
    return a < b ? a : b;
}

static inline int32_t cb_max(int32_t a, int32_t b) {
    return a > b ? a : b;
}

static inline int32_t cb_clamp(int32_t value, int32_t low, int32_t high) {
    return cb_max(low, cb_min(value, high));
}

static inline int64_t cb_abs(int64_t value) {
    return value < 0 ? -value : value;
}

#endif
