/* Up messages as the outbox holds them. They become JSON only when sent. */
#ifndef CB_MESSAGE_H
#define CB_MESSAGE_H

#include "load_class.h"
#include "safety.h"

#define CB_SAMPLES_PER_MESSAGE 10
#define CB_TAG_BYTES 64
#define CB_ID_BYTES 40
#define CB_BOOT_CHARS 8
#define CB_NO_TEMP INT16_MIN

typedef enum {
    CB_PHASE_IDLE,
    CB_PHASE_REST,
    CB_PHASE_LOAD,
    CB_PHASE_RECOVERY,
    CB_PHASE_COOLDOWN
} cb_phase;

typedef enum {
    CB_OUTCOME_COMPLETED,
    CB_OUTCOME_STOPPED,
    CB_OUTCOME_REFUSED,
    CB_OUTCOME_FAULT
} cb_outcome;

typedef enum { CB_VERDICT_NONE, CB_VERDICT_PASS, CB_VERDICT_FAIL } cb_verdict;

/* What someone asks for, by command or by button. The texts may be empty. */
typedef struct {
    char battery[CB_TAG_BYTES + 1];
    char command[CB_ID_BYTES + 1];
    bool charged_recently;
    uint32_t rated_mAh;
} cb_request;

typedef struct {
    cb_request request;
    cb_load_class load_class;
    uint64_t uptime_ms;
    uint64_t unix_ms; /* 0 while the clock is not set */
    bool current_measured;
} cb_start_body;

typedef struct {
    uint32_t t_ms;
    int32_t voltage_mV;
    int32_t current_mA;
    int16_t temp_dC; /* or CB_NO_TEMP */
} cb_sample;

typedef struct {
    cb_phase phase;
    uint8_t count;
    cb_sample samples[CB_SAMPLES_PER_MESSAGE];
} cb_samples_body;

typedef struct {
    cb_outcome outcome;
    cb_reason reason;
    cb_verdict verdict;
} cb_end_body;

typedef enum { CB_MESSAGE_START, CB_MESSAGE_SAMPLES, CB_MESSAGE_END } cb_message_type;

typedef struct {
    cb_message_type type;
    uint32_t seq;
    uint32_t run;
    union {
        cb_start_body start;
        cb_samples_body samples;
        cb_end_body end;
    } body;
} cb_message;

#endif
