/* One-button service: test; if the battery is too flat to judge, charge it, rest it, test again. */
#ifndef CB_SERVICE_H
#define CB_SERVICE_H

#include "run.h"

/* What one step asks for, given what the service was asked. */
cb_request cb_service_request(const cb_request *service, cb_service_step step);
/* The step that follows this finished run, or CB_SERVICE_NONE. */
cb_service_step cb_service_after(const cb_run *run);

#endif
