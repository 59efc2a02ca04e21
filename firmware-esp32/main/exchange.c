#include "exchange.h"

#define QUEUED_PARCELS 3

exchange_state exchange;

void exchange_init(void) {
    exchange.incoming = xQueueCreate(QUEUED_PARCELS, sizeof(parcel));
    exchange.outgoing = xQueueCreate(QUEUED_PARCELS, sizeof(parcel));
    configASSERT(exchange.incoming != NULL && exchange.outgoing != NULL);
}
