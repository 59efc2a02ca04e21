/* Reads a start command. Whether what it asks is safe is for plan.h to say. */
#ifndef CB_START_READER_H
#define CB_START_READER_H

#include "json_reader.h"
#include "minutes_left.h"
#include "request.h"

/* Both must be all zero before, but for request->command. */
cb_reply cb_start_read(cb_json command, cb_request *request, cb_charge_table *table);

#endif
