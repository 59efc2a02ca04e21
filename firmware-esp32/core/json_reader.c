#include "json_reader.h"

#include <string.h>

#define MAX_UINT_DIGITS 18

static bool is_one_of(char c, const char *set) {
    return c != '\0' && strchr(set, c) != NULL;
}

static void advance(cb_json *rest, size_t count) {
    rest->text += count;
    rest->length -= count;
}

static void skip_space(cb_json *rest) {
    while (rest->length > 0 && is_one_of(rest->text[0], " \t\r\n")) {
        advance(rest, 1);
    }
}

static bool take_char(cb_json *rest, char expected) {
    skip_space(rest);
    if (rest->length == 0 || rest->text[0] != expected) {
        return false;
    }
    advance(rest, 1);
    return true;
}

/* The length of the value at the front, or 0 if it does not end. */
static size_t value_length(cb_json rest) {
    size_t depth = 0;
    bool in_string = false;
    for (size_t i = 0; i < rest.length; i++) {
        const char c = rest.text[i];
        if (in_string) {
            in_string = c != '"';
            if (c == '\\') {
                i++;
            }
        } else if (depth == 0 && is_one_of(c, ",:}] \t\r\n")) {
            return i;
        } else if (c == '"') {
            in_string = true;
        } else if (is_one_of(c, "{[")) {
            depth++;
        } else if (is_one_of(c, "}]")) {
            depth--;
        }
    }
    return 0;
}

static cb_json take_value(cb_json *rest) {
    skip_space(rest);
    const cb_json value = {rest->text, value_length(*rest)};
    advance(rest, value.length);
    return value;
}

static bool is_literal(cb_json value, const char *literal) {
    return value.length == strlen(literal) && memcmp(value.text, literal, value.length) == 0;
}

static bool is_string(cb_json value) {
    return value.length >= 2 && value.text[0] == '"' && value.text[value.length - 1] == '"';
}

static cb_json inside_quotes(cb_json value) {
    return (cb_json){value.text + 1, value.length - 2};
}

cb_json cb_json_member(cb_json object, const char *key) {
    const cb_json absent = {"", 0};
    cb_json found = absent;
    if (!take_char(&object, '{')) {
        return absent;
    }
    do {
        const cb_json name = take_value(&object);
        if (!is_string(name) || !take_char(&object, ':')) {
            return absent;
        }
        const cb_json value = take_value(&object);
        if (value.length == 0) {
            return absent;
        }
        if (cb_json_is_text(name, key) && !is_literal(value, "null")) {
            found = value;
        }
    } while (take_char(&object, ','));
    return take_char(&object, '}') ? found : absent;
}

bool cb_json_is_text(cb_json value, const char *text) {
    return is_string(value) && is_literal(inside_quotes(value), text);
}

bool cb_json_is_true(cb_json value) {
    return is_literal(value, "true");
}

bool cb_json_read_uint(cb_json value, uint64_t *out) {
    if (value.length == 0 || value.length > MAX_UINT_DIGITS) {
        return false;
    }
    uint64_t number = 0;
    for (size_t i = 0; i < value.length; i++) {
        if (!is_one_of(value.text[i], "0123456789")) {
            return false;
        }
        number = number * 10 + (uint64_t)(value.text[i] - '0');
    }
    *out = number;
    return true;
}

bool cb_json_read_int(cb_json value, int32_t *out) {
    const bool negative = take_char(&value, '-');
    uint64_t magnitude = 0;
    if (!cb_json_read_uint(value, &magnitude) || magnitude > INT32_MAX) {
        return false;
    }
    *out = negative ? -(int32_t)magnitude : (int32_t)magnitude;
    return true;
}

size_t cb_json_elements(cb_json array, cb_json *out, size_t capacity) {
    size_t count = 0;
    if (!take_char(&array, '[')) {
        return 0;
    }
    do {
        const cb_json element = take_value(&array);
        if (element.length == 0 || count == capacity) {
            return 0;
        }
        out[count++] = element;
    } while (take_char(&array, ','));
    return take_char(&array, ']') ? count : 0;
}

/* Takes a \uXXXX from the front. Returns 0 if there is none. */
static uint32_t take_utf16_unit(cb_json *rest) {
    static const char digits[] = "0123456789abcdef0123456789ABCDEF";
    if (rest->length < 6 || rest->text[0] != '\\' || rest->text[1] != 'u') {
        return 0;
    }
    uint32_t unit = 0;
    for (size_t i = 2; i < 6; i++) {
        if (!is_one_of(rest->text[i], digits)) {
            return 0;
        }
        unit = unit * 16 + (uint32_t)(strchr(digits, rest->text[i]) - digits) % 16;
    }
    advance(rest, 6);
    return unit;
}

/* Takes an escape from the front. Returns its code point, or 0 for one that no tag may hold. */
static uint32_t take_escape(cb_json *rest) {
    if (rest->length >= 2 && is_one_of(rest->text[1], "\"\\/")) {
        const uint32_t plain = (unsigned char)rest->text[1];
        advance(rest, 2);
        return plain;
    }
    const uint32_t unit = take_utf16_unit(rest);
    if (unit < 0xD800 || unit > 0xDFFF) {
        return unit;
    }
    const uint32_t low = take_utf16_unit(rest);
    const bool paired = unit < 0xDC00 && low >= 0xDC00 && low <= 0xDFFF;
    return paired ? 0x10000 + ((unit - 0xD800) << 10) + (low - 0xDC00) : 0;
}

static size_t encode_utf8(uint32_t point, unsigned char bytes[4]) {
    static const unsigned char lead[] = {0, 0x00, 0xC0, 0xE0, 0xF0};
    const size_t count = 1U + (point >= 0x80) + (point >= 0x800) + (point >= 0x10000);
    for (size_t i = count - 1; i > 0; i--) {
        bytes[i] = (unsigned char)(0x80 | (point & 0x3F));
        point >>= 6;
    }
    bytes[0] = (unsigned char)(lead[count] | point);
    return count;
}

bool cb_json_read_text(cb_json value, char *out, size_t capacity) {
    if (!is_string(value)) {
        return false;
    }
    size_t length = 0;
    for (cb_json rest = inside_quotes(value); rest.length > 0;) {
        unsigned char bytes[4] = {(unsigned char)rest.text[0]};
        size_t count = 1;
        if (bytes[0] == '\\') {
            count = encode_utf8(take_escape(&rest), bytes);
        } else {
            advance(&rest, 1);
        }
        if (bytes[0] < ' ' || length + count >= capacity) {
            return false;
        }
        memcpy(out + length, bytes, count);
        length += count;
    }
    out[length] = '\0';
    return true;
}
