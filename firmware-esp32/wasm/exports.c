/* The simulator's port: one tester per WebAssembly instance, scalars and one buffer between. */
#include "link.h"

#define EXPORT(name) __attribute__((export_name(name)))

static cb_tester tester;
static char payload[CB_PAYLOAD_BYTES];

EXPORT("payload") char *wasm_payload(void) {
    return payload;
}

EXPORT("init") void wasm_init(uint32_t resistors, uint32_t measures_current, uint32_t boot_random) {
    cb_tester_init(&tester, (cb_board){(uint8_t)resistors, measures_current != 0}, boot_random, 0);
}

/* Returns the number of closed resistors. */
EXPORT("step")
uint32_t wasm_step(int32_t voltage_mV, int32_t current_mA, int32_t temp_dC, uint32_t saturated,
                   uint32_t now_ms) {
    const cb_readings readings = {voltage_mV, current_mA, (int16_t)temp_dC, true, saturated != 0};
    return cb_tester_step(&tester, &readings, now_ms).load_resistors;
}

EXPORT("set_clock") void wasm_set_clock(uint64_t unix_ms) {
    cb_tester_set_clock(&tester, unix_ms);
}

EXPORT("runs_begun") uint32_t wasm_runs_begun(void) {
    return tester.runs;
}

EXPORT("connected") void wasm_connected(void) {
    cb_link_connected(&tester);
}

EXPORT("receive_command") void wasm_receive_command(uint32_t length) {
    cb_link_receive_command(&tester, payload, length);
}

EXPORT("receive_ack") void wasm_receive_ack(uint32_t length) {
    cb_link_receive_ack(&tester, payload, length);
}

EXPORT("next_status") uint32_t wasm_next_status(void) {
    return (uint32_t)cb_link_next_status(&tester, payload);
}

EXPORT("next_message") uint32_t wasm_next_message(void) {
    return (uint32_t)cb_link_next_message(&tester, payload);
}
