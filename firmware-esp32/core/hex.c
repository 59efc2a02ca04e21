#include "hex.h"

#include <string.h>

static const char digits[] = "0123456789abcdef";

cb_hex cb_hex_of(uint32_t value) {
    cb_hex hex = {""};
    for (int i = CB_HEX_CHARS - 1; i >= 0; i--) {
        hex.text[i] = digits[value % 16];
        value /= 16;
    }
    return hex;
}

bool cb_hex_read(const char *text, uint32_t *value) {
    *value = 0;
    for (int i = 0; i < CB_HEX_CHARS; i++) {
        const char *digit = text[i] == '\0' ? NULL : strchr(digits, text[i]);
        if (digit == NULL) {
            return false;
        }
        *value = *value * 16 + (uint32_t)(digit - digits);
    }
    return true;
}
