#include "json_writer.h"

static void put(cb_json_writer *writer, char c) {
    if (writer->length < writer->capacity) {
        writer->out[writer->length] = c;
    }
    writer->length++;
}

static void put_all(cb_json_writer *writer, const char *text) {
    for (; *text != '\0'; text++) {
        put(writer, *text);
    }
}

static void put_quoted(cb_json_writer *writer, const char *text) {
    put(writer, '"');
    for (; *text != '\0'; text++) {
        if (*text == '"' || *text == '\\') {
            put(writer, '\\');
        }
        /* No tag holds a control character; a stray one must not break the message. */
        put(writer, (char)((unsigned char)*text < ' ' ? '?' : *text));
    }
    put(writer, '"');
}

static void put_int(cb_json_writer *writer, int64_t value) {
    char digits[20];
    size_t count = 0;
    uint64_t magnitude = value < 0 ? 0 - (uint64_t)value : (uint64_t)value;
    do {
        digits[count++] = (char)('0' + magnitude % 10);
        magnitude /= 10;
    } while (magnitude != 0);
    if (value < 0) {
        put(writer, '-');
    }
    while (count > 0) {
        put(writer, digits[--count]);
    }
}

static void begin_value(cb_json_writer *writer, const char *key) {
    if (writer->needs_comma) {
        put(writer, ',');
    }
    if (key != NULL) {
        put_quoted(writer, key);
        put(writer, ':');
    }
    writer->needs_comma = true;
}

void cb_json_open(cb_json_writer *writer, const char *key, char bracket) {
    begin_value(writer, key);
    put(writer, bracket);
    writer->needs_comma = false;
}

void cb_json_close(cb_json_writer *writer, char bracket) {
    put(writer, bracket);
    writer->needs_comma = true;
}

void cb_json_write_text(cb_json_writer *writer, const char *key, const char *text) {
    begin_value(writer, key);
    put_quoted(writer, text);
}

void cb_json_write_int(cb_json_writer *writer, const char *key, int64_t value) {
    begin_value(writer, key);
    put_int(writer, value);
}

void cb_json_write_quoted_int(cb_json_writer *writer, const char *key, int64_t value) {
    begin_value(writer, key);
    put(writer, '"');
    put_int(writer, value);
    put(writer, '"');
}

void cb_json_write_bool(cb_json_writer *writer, const char *key, bool value) {
    begin_value(writer, key);
    put_all(writer, value ? "true" : "false");
}

void cb_json_write_null(cb_json_writer *writer, const char *key) {
    begin_value(writer, key);
    put_all(writer, "null");
}

void cb_json_write_unless_empty(cb_json_writer *writer, const char *key, const char *text) {
    if (text[0] != '\0') {
        cb_json_write_text(writer, key, text);
    }
}

void cb_json_write_unless_zero(cb_json_writer *writer, const char *key, int64_t value) {
    if (value != 0) {
        cb_json_write_int(writer, key, value);
    }
}

cb_json_writer cb_json_begin(char *out, size_t capacity) {
    cb_json_writer writer = {.capacity = capacity};
    writer.out = out;
    cb_json_open(&writer, NULL, '{');
    return writer;
}

size_t cb_json_finish(cb_json_writer *writer) {
    cb_json_close(writer, '}');
    return writer->length <= writer->capacity ? writer->length : 0;
}
