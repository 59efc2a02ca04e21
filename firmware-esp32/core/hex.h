/* Eight lower-case hexadecimal digits, as a boot and a CRC are spelled. */
#ifndef CB_HEX_H
#define CB_HEX_H

#include <stdbool.h>
#include <stdint.h>

#define CB_HEX_CHARS 8

typedef struct {
    char text[CB_HEX_CHARS + 1];
} cb_hex;

cb_hex cb_hex_of(uint32_t value);
/* Reads no further than the first character that is not a digit. */
bool cb_hex_read(const char *text, uint32_t *value);

#endif
