/*
 * Holds each message until the edge agent says that it has committed it. A control step only
 * queues a message in RAM. It is sent once it is in flash, so no reset can reuse its number.
 */
#ifndef CB_OUTBOX_H
#define CB_OUTBOX_H

#include "journal.h"

#define CB_OUTBOX_QUEUE 32U
/* Sent but not acknowledged, at most: bounds what the MQTT client has to buffer. */
#define CB_OUTBOX_WINDOW 32U
#define CB_OUTBOX_RESEND_MS 5000U

typedef struct {
    cb_journal journal;
    uint32_t boot;
    uint32_t last_seq;
    cb_message queue[CB_OUTBOX_QUEUE];
    uint32_t queue_first;
    uint32_t queue_count;
    /* The oldest unacknowledged messages, all of one boot. */
    cb_entry window[CB_OUTBOX_WINDOW];
    uint32_t window_count;
    uint32_t sent_count;
    uint64_t waiting_since_ms;
    bool is_backed_up;
} cb_outbox;

typedef struct {
    cb_message message;
    uint32_t dropped_before; /* this many seqs just before it were given up */
} cb_outgoing;

/* Ends the runs that the last boot left open, as faults for this reason. Says if there were any. */
bool cb_outbox_open(cb_outbox *outbox, const cb_flash *flash, uint32_t boot, cb_reason reset);
/* Numbers the message and queues a copy. */
void cb_outbox_add(cb_outbox *outbox, const cb_message *message);
/* Does a bounded piece of flash work. False if the flash failed. */
bool cb_outbox_store(cb_outbox *outbox, bool may_erase);

uint32_t cb_outbox_count(const cb_outbox *outbox);
uint32_t cb_outbox_room(const cb_outbox *outbox);
/* NULL if nothing waits in flash. */
const cb_mark *cb_outbox_oldest(cb_outbox *outbox);
/* The message to publish now, if any. Starts over at the oldest if acknowledgements stall. */
bool cb_outbox_next(cb_outbox *outbox, uint64_t uptime_ms, cb_outgoing *outgoing);
/* Returns whether that acknowledged anything. */
bool cb_outbox_acknowledge(cb_outbox *outbox, uint32_t boot, uint64_t through_seq,
                           uint64_t uptime_ms);
void cb_outbox_resend_all(cb_outbox *outbox);

#endif
