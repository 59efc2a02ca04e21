/* A message in a flash slot. Testers keep these across upgrades: add fields only at the ends. */
#ifndef CB_MESSAGE_LAYOUT_H
#define CB_MESSAGE_LAYOUT_H

#include "flash.h"
#include "message.h"

/* All but its boot and seq, which the journal's mark holds. */
void cb_message_lay_out(cb_slot *slot, cb_message *message);

#endif
