#include "outbox_flash.h"

#include "esp_partition.h"

static const esp_partition_t *partition;

static bool read_bytes(uint32_t address, void *bytes, size_t length) {
    return esp_partition_read(partition, address, bytes, length) == ESP_OK;
}

static bool write_bytes(uint32_t address, const void *bytes, size_t length) {
    return esp_partition_write(partition, address, bytes, length) == ESP_OK;
}

static bool erase_sector(uint32_t address) {
    return esp_partition_erase_range(partition, address, CB_SECTOR_BYTES) == ESP_OK;
}

const cb_flash *outbox_flash_open(void) {
    static const cb_flash flash = {CB_MAX_SECTORS, read_bytes, write_bytes, erase_sector};
    partition =
        esp_partition_find_first(ESP_PARTITION_TYPE_DATA, ESP_PARTITION_SUBTYPE_ANY, "outbox");
    const bool fits = partition != NULL && partition->size >= CB_MAX_SECTORS * CB_SECTOR_BYTES;
    ESP_ERROR_CHECK(fits ? ESP_OK : ESP_ERR_NOT_FOUND);
    return &flash;
}
