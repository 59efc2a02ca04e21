/* An HD44780 display, three buttons and three LEDs on two I²C expanders. Either may be absent. */
#ifndef FRONT_PANEL_H
#define FRONT_PANEL_H

#include "panel.h"

void front_panel_init(void);
uint8_t front_panel_buttons(void);
/* Sends only a few of the changed characters in each call, so that no step waits long. */
void front_panel_show(const cb_display *display, const cb_outputs *outputs);

#endif
