/* JSON into a fixed buffer, without printf. */
#ifndef CB_JSON_WRITER_H
#define CB_JSON_WRITER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    char *out;
    size_t capacity;
    size_t length; /* may pass the capacity; nothing is written there */
    bool needs_comma;
} cb_json_writer;

/* Opens the outermost object. */
cb_json_writer cb_json_begin(char *out, size_t capacity);

/* In each of these, key is NULL for an array's element. */
void cb_json_open(cb_json_writer *writer, const char *key, char bracket);
void cb_json_write_text(cb_json_writer *writer, const char *key, const char *text);
void cb_json_write_int(cb_json_writer *writer, const char *key, int64_t value);
void cb_json_write_quoted_int(cb_json_writer *writer, const char *key, int64_t value);
void cb_json_write_bool(cb_json_writer *writer, const char *key, bool value);
void cb_json_write_null(cb_json_writer *writer, const char *key);
void cb_json_write_unless_empty(cb_json_writer *writer, const char *key, const char *text);
void cb_json_write_unless_zero(cb_json_writer *writer, const char *key, int64_t value);
void cb_json_close(cb_json_writer *writer, char bracket);

/* Closes the outermost object. Returns the length, without a terminator; 0 if it did not fit. */
size_t cb_json_finish(cb_json_writer *writer);

#endif
