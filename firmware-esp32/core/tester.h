/*
 * The tester's logic, with no I/O and no heap. A port calls cb_tester_step every 10 ms and drives
 * what it returns; link.h connects it to MQTT. Calls on one tester must not overlap.
 */
#ifndef CB_TESTER_H
#define CB_TESTER_H

#include "load_test.h"

#define CB_REMEMBERED_COMMANDS 16

typedef enum {
    CB_REPLY_ACCEPTED,
    CB_REPLY_BUSY,
    CB_REPLY_COOLING,
    CB_REPLY_OUTBOX_FULL,
    CB_REPLY_UNSUPPORTED_RATING,
    CB_REPLY_UNSUPPORTED,
    CB_REPLY_EXPIRED,
    CB_REPLY_MALFORMED
} cb_reply;

/* Holds a pointer into itself: do not copy or move it after cb_tester_init. */
typedef struct {
    cb_board board;
    char boot[CB_BOOT_CHARS + 1];
    uint32_t counter_ms;
    uint64_t uptime_ms;
    uint64_t unix_at_boot_ms;
    uint32_t runs;
    cb_readings latest;
    cb_load_test test;
    cb_buzzer buzzer;
    cb_outbox outbox;
    char commands[CB_REMEMBERED_COMMANDS][CB_ID_BYTES + 1];
    uint8_t newest_command;
    cb_reply reply;
    uint64_t status_due_ms;
} cb_tester;

/* boot_random must differ at each power-up. now_ms is a millisecond counter that may wrap. */
void cb_tester_init(cb_tester *tester, cb_board board, uint32_t boot_random, uint32_t now_ms);

cb_outputs cb_tester_step(cb_tester *tester, const cb_readings *readings, uint32_t now_ms);

cb_reply cb_tester_start(cb_tester *tester, const cb_request *request);
void cb_tester_stop(cb_tester *tester);

/* Wall time only dates a run; no duration depends on it. */
void cb_tester_set_clock(cb_tester *tester, uint64_t unix_ms);

#endif
