#include "outbox.h"

#include <stddef.h>

void cb_outbox_init(cb_outbox *outbox) {
    outbox->oldest_seq = 1;
    outbox->unsent_seq = 1;
    outbox->next_seq = 1;
    outbox->waiting_since_ms = 0;
}

uint32_t cb_outbox_count(const cb_outbox *outbox) {
    return outbox->next_seq - outbox->oldest_seq;
}

bool cb_outbox_add(cb_outbox *outbox, const cb_message *message) {
    if (cb_outbox_count(outbox) == CB_OUTBOX_SLOTS) {
        return false;
    }
    cb_message *slot = &outbox->slots[outbox->next_seq % CB_OUTBOX_SLOTS];
    *slot = *message;
    slot->seq = outbox->next_seq++;
    return true;
}

const cb_message *cb_outbox_next(cb_outbox *outbox, uint64_t uptime_ms) {
    if (uptime_ms - outbox->waiting_since_ms >= CB_OUTBOX_RESEND_MS) {
        cb_outbox_resend_all(outbox);
    }
    const uint32_t in_flight = outbox->unsent_seq - outbox->oldest_seq;
    if (outbox->unsent_seq == outbox->next_seq || in_flight >= CB_OUTBOX_WINDOW) {
        return NULL;
    }
    if (in_flight == 0) {
        outbox->waiting_since_ms = uptime_ms;
    }
    return &outbox->slots[outbox->unsent_seq++ % CB_OUTBOX_SLOTS];
}

void cb_outbox_acknowledge(cb_outbox *outbox, uint64_t through_seq, uint64_t uptime_ms) {
    /* An acknowledgement of something never written is wrong, so none of it is believed. */
    if (through_seq < outbox->oldest_seq || through_seq >= outbox->next_seq) {
        return;
    }
    outbox->oldest_seq = (uint32_t)through_seq + 1;
    if (outbox->unsent_seq < outbox->oldest_seq) {
        outbox->unsent_seq = outbox->oldest_seq;
    }
    outbox->waiting_since_ms = uptime_ms;
}

void cb_outbox_resend_all(cb_outbox *outbox) {
    outbox->unsent_seq = outbox->oldest_seq;
}
