#include "front_panel.h"

#include "bus.h"
#include "freertos/FreeRTOS.h"
#include "freertos/task.h"

#define DISPLAY_ADDRESS 0x27
#define KEYS_ADDRESS 0x20
#define CHARACTERS_PER_CALL 3

/* The usual display backpack: data on P4 to P7, and these. */
enum { DATA = 0x01, ENABLE = 0x04, BACKLIGHT = 0x08 };
enum {
    FOUR_BITS_TWO_ROWS = 0x28,
    ON_WITHOUT_CURSOR = 0x0C,
    MOVE_RIGHT = 0x06,
    SET_ADDRESS = 0x80,
    SECOND_ROW = 0x40
};
/* Buttons are on P0 to P2, as cb_button numbers them. Buttons and LEDs are active low. */
enum { BUTTONS = 0x07, HEARTBEAT_LED = 0x10, RED_LED = 0x20, GREEN_LED = 0x40 };

static i2c_master_dev_handle_t lcd;
static i2c_master_dev_handle_t keys;
static cb_display shown;
static int cursor;
static int lit = -1;

static bool send_nibble(uint8_t high_nibble, uint8_t mode) {
    const uint8_t pins = (uint8_t)((high_nibble & 0xF0) | mode | BACKLIGHT);
    const uint8_t strobe[] = {pins, pins | ENABLE, pins};
    return i2c_master_transmit(lcd, strobe, sizeof strobe, BUS_TIMEOUT_MS) == ESP_OK;
}

static bool send_byte(uint8_t byte, uint8_t mode) {
    return send_nibble(byte, mode) && send_nibble((uint8_t)(byte << 4), mode);
}

/* Three times "8 bits" reaches a known state from any other, then "4 bits". */
static void wake_display(void) {
    static const uint8_t nibbles[] = {0x30, 0x30, 0x30, 0x20};
    vTaskDelay(pdMS_TO_TICKS(50));
    for (size_t i = 0; i < sizeof nibbles; i++) {
        send_nibble(nibbles[i], 0);
        vTaskDelay(pdMS_TO_TICKS(6));
    }
    send_byte(FOUR_BITS_TWO_ROWS, 0);
    send_byte(ON_WITHOUT_CURSOR, 0);
    send_byte(MOVE_RIGHT, 0);
}

void front_panel_init(void) {
    if (bus_has(DISPLAY_ADDRESS)) {
        lcd = bus_device(DISPLAY_ADDRESS);
        wake_display();
    }
    if (bus_has(KEYS_ADDRESS)) {
        keys = bus_device(KEYS_ADDRESS);
    }
}

uint8_t front_panel_buttons(void) {
    uint8_t pins = 0;
    const bool read = keys != NULL && i2c_master_receive(keys, &pins, 1, BUS_TIMEOUT_MS) == ESP_OK;
    return read ? (uint8_t)(~pins & BUTTONS) : 0;
}

static void show_text(const cb_display *display) {
    int sent = 0;
    for (int i = 0; i < CB_DISPLAY_ROWS * CB_DISPLAY_COLUMNS && sent < CHARACTERS_PER_CALL; i++) {
        cursor = (cursor + 1) % (CB_DISPLAY_ROWS * CB_DISPLAY_COLUMNS);
        const int row = cursor / CB_DISPLAY_COLUMNS;
        const int column = cursor % CB_DISPLAY_COLUMNS;
        const char wanted = display->rows[row][column];
        if (shown.rows[row][column] != wanted) {
            sent++;
            if (send_byte((uint8_t)(SET_ADDRESS | row * SECOND_ROW | column), 0) &&
                send_byte((uint8_t)wanted, DATA)) {
                shown.rows[row][column] = wanted;
            }
        }
    }
}

void front_panel_show(const cb_display *display, const cb_outputs *outputs) {
    const int leds = (outputs->heartbeat_led ? HEARTBEAT_LED : 0) |
                     (outputs->red_led ? RED_LED : 0) | (outputs->green_led ? GREEN_LED : 0);
    const uint8_t pins = (uint8_t)~leds;
    if (keys != NULL && leds != lit &&
        i2c_master_transmit(keys, &pins, 1, BUS_TIMEOUT_MS) == ESP_OK) {
        lit = leds;
    }
    if (lcd != NULL) {
        show_text(display);
    }
}
