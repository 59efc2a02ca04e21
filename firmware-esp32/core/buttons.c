#include "buttons.h"

#define DEBOUNCE_MS 30U
#define FIRST_REPEAT_MS 500U
#define REPEAT_MS 100U

cb_button cb_buttons_take(cb_buttons *buttons, uint8_t held, uint64_t uptime_ms) {
    if (held != buttons->held) {
        *buttons = (cb_buttons){held, uptime_ms + DEBOUNCE_MS, 0};
    }
    const bool repeats = held == CB_BUTTON_UP || held == CB_BUTTON_DOWN;
    if (uptime_ms < buttons->next_press_ms ||
        !(repeats || (held == CB_BUTTON_OK && buttons->presses == 0))) {
        return CB_BUTTON_NONE;
    }
    buttons->next_press_ms = uptime_ms + (buttons->presses++ == 0 ? FIRST_REPEAT_MS : REPEAT_MS);
    return (cb_button)held;
}
