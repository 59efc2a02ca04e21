/* Looks values up in JSON text where it lies: no heap, no recursion, no terminator needed. */
#ifndef CB_JSON_READER_H
#define CB_JSON_READER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The text of one value. Empty stands for an absent value. */
typedef struct {
    const char *text;
    size_t length;
} cb_json;

/* Absent if the key is not there, its value is null, or the object is cut short or malformed. */
cb_json cb_json_member(cb_json object, const char *key);

/* Whether the value is this string, written without escapes. */
bool cb_json_is_text(cb_json value, const char *text);
bool cb_json_is_true(cb_json value);

/* Each of these is false if the value is absent, of another type, or does not fit. */
bool cb_json_read_uint(cb_json value, uint64_t *out);
bool cb_json_read_int(cb_json value, int32_t *out);
bool cb_json_read_text(cb_json value, char *out, size_t capacity);
/* Splits an array. Returns the number of elements; 0 if it is none, or has more than fit. */
size_t cb_json_elements(cb_json array, cb_json *out, size_t capacity);

#endif
