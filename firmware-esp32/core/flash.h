/*
 * NOR flash as a port lends it: erasing sets a sector's bits, and writing can only clear them.
 * The core uses it in slots of one page, each with a CRC, so that a torn write reads as damage.
 */
#ifndef CB_FLASH_H
#define CB_FLASH_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define CB_SECTOR_BYTES 4096U
#define CB_SLOT_BYTES 256U
#define CB_SLOTS_PER_SECTOR (CB_SECTOR_BYTES / CB_SLOT_BYTES)
#define CB_MAX_SECTORS 256U
#define CB_FEWEST_SECTORS 12U

/* Each function returns false if it failed. */
typedef struct {
    uint16_t sectors;
    bool (*read)(uint32_t address, void *bytes, size_t length);
    bool (*write)(uint32_t address, const void *bytes, size_t length);
    bool (*erase)(uint32_t address);
} cb_flash;

typedef struct {
    uint16_t sector;
    uint8_t index;
} cb_address;

/* Format 1: the byte 1, fields in little-endian, a CRC-32 at 248, and a flag at 252. */
typedef struct {
    uint8_t bytes[CB_SLOT_BYTES];
    size_t position;
    bool writing;
} cb_slot;

typedef enum { CB_SLOT_BLANK, CB_SLOT_VALID, CB_SLOT_DAMAGED } cb_slot_state;

void cb_slot_begin(cb_slot *slot);
/* Writes the value or reads the next one, and returns it; so one function lays out both ways. */
uint64_t cb_slot_field(cb_slot *slot, uint64_t value, size_t bytes);
void cb_slot_u8(cb_slot *slot, uint8_t *value);
void cb_slot_u32(cb_slot *slot, uint32_t *value);
void cb_slot_i32(cb_slot *slot, int32_t *value);
void cb_slot_bool(cb_slot *slot, bool *value);
void cb_slot_text(cb_slot *slot, char *text, size_t longest);

cb_slot_state cb_slot_read(const cb_flash *flash, cb_address address, cb_slot *slot);
/* The slot's first four-byte field, unchecked: for searching without reading whole slots. */
uint32_t cb_slot_peek(const cb_flash *flash, cb_address address);
/* True only if it reads back as written. */
bool cb_slot_write(const cb_flash *flash, cb_address address, cb_slot *slot);
/* The flag lies outside the CRC, so that it can be set later without an erase. */
bool cb_slot_set_flag(const cb_flash *flash, cb_address address);
bool cb_slot_has_flag(const cb_slot *slot);

uint32_t cb_crc32(const void *bytes, size_t length);

#endif
