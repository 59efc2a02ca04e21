#include "outbox.h"

#include <string.h>

#define STORED_PER_CALL 2
/* With more than this waiting, nobody is watching live. */
#define BACKLOG_MESSAGES 8U
/* For slots that a power cut tears. */
#define RESERVED_MESSAGES 8U

static void enqueue(cb_outbox *outbox, const cb_message *message) {
    /* Only a flash that keeps failing fills the queue. Ends are the last to be turned away. */
    const uint32_t capacity =
        CB_OUTBOX_QUEUE - (message->type == CB_MESSAGE_END ? 0 : CB_MAX_CHANNELS);
    if (outbox->queue_count >= capacity) {
        outbox->journal.given_up++;
        return;
    }
    outbox->queue[(outbox->queue_first + outbox->queue_count++) % CB_OUTBOX_QUEUE] = *message;
}

bool cb_outbox_open(cb_outbox *outbox, const cb_flash *flash, uint32_t boot, cb_reason reset) {
    memset(outbox, 0, sizeof *outbox);
    cb_journal_open(&outbox->journal, flash);
    cb_mark last = outbox->journal.newest;
    /* A weak random source must not make two boots in a row look like one. */
    outbox->boot = last.number > 0 && boot == last.boot ? boot + 1 : boot;
    for (uint8_t channel = 0; channel < CB_MAX_CHANNELS; channel++) {
        if (last.open_runs[channel] != 0) {
            enqueue(outbox,
                    &(cb_message){.type = CB_MESSAGE_END,
                                  .channel = channel,
                                  .boot = last.boot,
                                  .seq = ++last.seq,
                                  .run = last.open_runs[channel],
                                  .body.end = {.outcome = CB_OUTCOME_FAULT, .reason = reset}});
        }
    }
    return outbox->queue_count > 0;
}

void cb_outbox_add(cb_outbox *outbox, const cb_message *message) {
    cb_message numbered = *message;
    numbered.boot = outbox->boot;
    numbered.seq = ++outbox->last_seq;
    enqueue(outbox, &numbered);
}

bool cb_outbox_store(cb_outbox *outbox, bool may_erase) {
    cb_journal *journal = &outbox->journal;
    bool works = cb_journal_save_acknowledgement(journal);
    cb_journal_result result = CB_JOURNAL_DONE;
    for (int i = 0; i < STORED_PER_CALL && outbox->queue_count > 0 && result == CB_JOURNAL_DONE;
         i++) {
        result = cb_journal_append(journal, &outbox->queue[outbox->queue_first]);
        if (result == CB_JOURNAL_DONE) {
            outbox->queue_first = (outbox->queue_first + 1) % CB_OUTBOX_QUEUE;
            outbox->queue_count--;
            outbox->is_backed_up = cb_journal_waiting(journal) > BACKLOG_MESSAGES;
        }
    }
    if (may_erase) {
        const uint32_t given_up = journal->given_up;
        works = cb_journal_keep_spares(journal, result == CB_JOURNAL_WAIT) && works;
        if (journal->given_up != given_up) {
            outbox->window_count = 0;
            outbox->sent_count = 0;
        }
    }
    return works && result != CB_JOURNAL_FAILED;
}

uint32_t cb_outbox_count(const cb_outbox *outbox) {
    return cb_journal_waiting(&outbox->journal) + outbox->queue_count;
}

uint32_t cb_outbox_room(const cb_outbox *outbox) {
    const uint32_t room = cb_journal_room(&outbox->journal);
    const uint32_t taken = outbox->queue_count + RESERVED_MESSAGES;
    return room > taken ? room - taken : 0;
}

static const cb_mark *mark_before(const cb_outbox *outbox, uint32_t position) {
    return position == 0 ? &outbox->journal.acknowledged.mark : &outbox->window[position - 1].mark;
}

static bool widen_window(cb_outbox *outbox) {
    const uint32_t count = outbox->window_count;
    cb_entry entry;
    if (count == CB_OUTBOX_WINDOW ||
        !cb_journal_find_after(&outbox->journal, mark_before(outbox, count)->number, &entry) ||
        (count > 0 && entry.mark.boot != outbox->window[0].mark.boot)) {
        return false;
    }
    outbox->window[outbox->window_count++] = entry;
    return true;
}

const cb_mark *cb_outbox_oldest(cb_outbox *outbox) {
    return outbox->window_count > 0 || widen_window(outbox) ? &outbox->window[0].mark : NULL;
}

bool cb_outbox_next(cb_outbox *outbox, uint64_t uptime_ms, cb_outgoing *outgoing) {
    if (uptime_ms - outbox->waiting_since_ms >= CB_OUTBOX_RESEND_MS) {
        cb_outbox_resend_all(outbox);
    }
    const uint32_t position = outbox->sent_count;
    if (position == outbox->window_count && !widen_window(outbox)) {
        return false;
    }
    if (!cb_journal_read(&outbox->journal, &outbox->window[position], &outgoing->message)) {
        outbox->window_count = position;
        return false;
    }
    if (position == 0) {
        outbox->waiting_since_ms = uptime_ms;
    }
    const cb_mark *before = mark_before(outbox, position);
    const uint32_t seq_before = before->boot == outgoing->message.boot ? before->seq : 0;
    outgoing->dropped_before =
        outgoing->message.seq > seq_before ? outgoing->message.seq - seq_before - 1 : 0;
    outbox->sent_count++;
    return true;
}

bool cb_outbox_acknowledge(cb_outbox *outbox, uint32_t boot, uint64_t through_seq,
                           uint64_t uptime_ms) {
    /* An acknowledgement of something never written is wrong, so none of it is believed. */
    if (boot == outbox->boot && through_seq > outbox->last_seq) {
        return false;
    }
    uint32_t count = 0;
    while (count < outbox->window_count && outbox->window[count].mark.boot == boot &&
           outbox->window[count].mark.seq <= through_seq) {
        cb_journal_acknowledge(&outbox->journal, &outbox->window[count++]);
    }
    if (count == 0) {
        return false;
    }
    outbox->window_count -= count;
    outbox->sent_count = outbox->sent_count > count ? outbox->sent_count - count : 0;
    memmove(outbox->window, outbox->window + count,
            outbox->window_count * sizeof outbox->window[0]);
    outbox->waiting_since_ms = uptime_ms;
    outbox->is_backed_up = cb_journal_waiting(&outbox->journal) > BACKLOG_MESSAGES;
    return true;
}

void cb_outbox_resend_all(cb_outbox *outbox) {
    outbox->sent_count = 0;
}
