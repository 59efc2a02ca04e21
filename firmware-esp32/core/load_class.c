#include "load_class.h"

#include "numbers.h"

#include <stddef.h>

#define SMALLEST_MAH 4000

/* A capacity between two classes takes the nearer, so each class ends halfway to the next. */
static const struct {
    int32_t up_to_mAh;
    cb_load_class load_class;
} classes[] = {
    {7499, {1, 1, 9600}},   {12499, {2, 1, 10000}}, {18499, {3, 1, 10400}}, {26499, {4, 1, 10800}},
    {35499, {5, 1, 11200}}, {50499, {6, 2, 10200}}, {60499, {7, 2, 10400}}, {75000, {8, 2, 10600}},
};

bool cb_load_class_for(int32_t rated_mAh, uint8_t resistors_fitted, cb_load_class *out) {
    if (rated_mAh < SMALLEST_MAH) {
        return false;
    }
    for (size_t i = 0; i < CB_COUNT(classes); i++) {
        if (rated_mAh <= classes[i].up_to_mAh) {
            *out = classes[i].load_class;
            return out->resistors <= resistors_fitted;
        }
    }
    *out = (cb_load_class){.resistors = resistors_fitted};
    return resistors_fitted >= 2;
}
