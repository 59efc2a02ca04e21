/* Holds each message until the edge agent says that it has committed it. */
#ifndef CB_OUTBOX_H
#define CB_OUTBOX_H

#include "message.h"

#define CB_OUTBOX_SLOTS 256U
/* Sent but not acknowledged, at most: bounds what the MQTT client has to buffer. */
#define CB_OUTBOX_WINDOW 32U
#define CB_OUTBOX_RESEND_MS 5000U

/* oldest_seq <= unsent_seq <= next_seq */
typedef struct {
    cb_message slots[CB_OUTBOX_SLOTS];
    uint32_t oldest_seq;
    uint32_t unsent_seq;
    uint32_t next_seq;
    uint64_t waiting_since_ms;
} cb_outbox;

void cb_outbox_init(cb_outbox *outbox);
uint32_t cb_outbox_count(const cb_outbox *outbox);

/* Numbers and keeps a copy. False when full: nothing is ever overwritten. */
bool cb_outbox_add(cb_outbox *outbox, const cb_message *message);

/* The message to publish now, or NULL. Starts over at the oldest if acknowledgements stall. */
const cb_message *cb_outbox_next(cb_outbox *outbox, uint64_t uptime_ms);

void cb_outbox_acknowledge(cb_outbox *outbox, uint64_t through_seq, uint64_t uptime_ms);
void cb_outbox_resend_all(cb_outbox *outbox);

#endif
