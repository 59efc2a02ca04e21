/* The `outbox` partition, as the core's flash. */
#ifndef OUTBOX_FLASH_H
#define OUTBOX_FLASH_H

#include "flash.h"

const cb_flash *outbox_flash_open(void);

#endif
