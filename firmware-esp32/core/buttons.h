/* Turns bouncing contacts into presses. Up and down repeat while held; OK does not. */
#ifndef CB_BUTTONS_H
#define CB_BUTTONS_H

#include <stdbool.h>
#include <stdint.h>

typedef enum {
    CB_BUTTON_NONE = 0,
    CB_BUTTON_DOWN = 1,
    CB_BUTTON_UP = 2,
    CB_BUTTON_OK = 4
} cb_button;

typedef struct {
    uint8_t held;
    uint64_t next_press_ms;
    uint32_t presses; /* since it went down */
} cb_buttons;

/* Two buttons at once count as none. */
cb_button cb_buttons_take(cb_buttons *buttons, uint8_t held, uint64_t uptime_ms);

#endif
