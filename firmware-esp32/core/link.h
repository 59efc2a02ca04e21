/* The tester's four MQTT topics. A port that never calls these still has a safe tester. */
#ifndef CB_LINK_H
#define CB_LINK_H

#include "tester.h"

#include <stddef.h>

/* Holds any message, status or command. */
#define CB_PAYLOAD_BYTES 2048

/* Call at every connect: what was in flight may be gone. */
void cb_link_connected(cb_tester *tester);
void cb_link_receive_command(cb_tester *tester, const char *json, size_t length);
void cb_link_receive_ack(cb_tester *tester, const char *json, size_t length);

/* Each fills out and returns the length to publish, or 0 if nothing is due. Status goes first. */
size_t cb_link_next_status(cb_tester *tester, char out[CB_PAYLOAD_BYTES]);
size_t cb_link_next_message(cb_tester *tester, char out[CB_PAYLOAD_BYTES]);

#endif
