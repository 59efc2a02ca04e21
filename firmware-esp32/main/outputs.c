#include "outputs.h"

#include "chosen_board.h"
#include "driver/gpio.h"
#include "driver/ledc.h"
#include "esp_attr.h"
#include "soc/gpio_reg.h"
#include "soc/soc.h"

/* A charger's drive is filtered into a set-point; the discharger's switches its transistor. */
#define CHARGER_HZ 4000
#define CHARGER_BITS 14
#define DISCHARGER_HZ 6550
#define DISCHARGER_BITS 13
#define DRIVE_BITS 16
#define DISCHARGER_PWM CB_MAX_CHANNELS

/* In RAM: a panic may come while the flash is unreadable. */
static uint64_t relays;
static uint64_t high;

static void IRAM_ATTR clear_pins(uint64_t pins) {
    REG_WRITE(GPIO_OUT_W1TC_REG, (uint32_t)pins);
    REG_WRITE(GPIO_OUT1_W1TC_REG, (uint32_t)(pins >> 32));
}

/*
 * The restart that follows a panic, or the task watchdog, does not reset the GPIOs. Without this, a
 * load would stay closed all through the crash report and the boot.
 */
void __real_esp_panic_handler(void *info);
void IRAM_ATTR __wrap_esp_panic_handler(void *info) {
    clear_pins(relays);
    __real_esp_panic_handler(info);
}

static void add_timer(ledc_timer_t timer, uint32_t hertz, int bits) {
    ESP_ERROR_CHECK(ledc_timer_config(&(ledc_timer_config_t){
        .speed_mode = LEDC_LOW_SPEED_MODE,
        .timer_num = timer,
        .freq_hz = hertz,
        .duty_resolution = (ledc_timer_bit_t)bits,
        .clk_cfg = LEDC_USE_APB_CLK,
    }));
}

static void add_pwm(int pwm, int gpio, ledc_timer_t timer) {
    ESP_ERROR_CHECK(ledc_channel_config(&(ledc_channel_config_t){
        .speed_mode = LEDC_LOW_SPEED_MODE,
        .channel = (ledc_channel_t)pwm,
        .gpio_num = gpio,
        .timer_sel = timer,
    }));
}

void outputs_init(void) {
    const uint64_t all = cb_pins_of_outputs(&PINS);
    relays = cb_pins_of_relays(&PINS);
    /* The level first, so that no pin is high for an instant as it becomes an output. */
    clear_pins(all);
    ESP_ERROR_CHECK(gpio_config(&(gpio_config_t){
        .pin_bit_mask = all, .mode = GPIO_MODE_OUTPUT, .pull_down_en = GPIO_PULLDOWN_ENABLE}));
    if (!IS_CLASSIC) {
        add_timer(LEDC_TIMER_0, CHARGER_HZ, CHARGER_BITS);
        add_timer(LEDC_TIMER_1, DISCHARGER_HZ, DISCHARGER_BITS);
        for (int i = 0; i < CB_MAX_CHANNELS; i++) {
            add_pwm(i, PINS.charger_drive[i], LEDC_TIMER_0);
        }
        add_pwm(DISCHARGER_PWM, PINS.discharger_drive, LEDC_TIMER_1);
    }
}

static void set_pwm(int pwm, cb_channel_outputs channel, cb_power power, int bits) {
    const uint32_t duty = channel.power == power ? channel.drive >> (DRIVE_BITS - bits) : 0;
    ESP_ERROR_CHECK(ledc_set_duty(LEDC_LOW_SPEED_MODE, (ledc_channel_t)pwm, duty));
    ESP_ERROR_CHECK(ledc_update_duty(LEDC_LOW_SPEED_MODE, (ledc_channel_t)pwm));
}

void outputs_drive(const cb_outputs *outputs) {
    if (!IS_CLASSIC) {
        for (int i = 0; i < CB_MAX_CHANNELS; i++) {
            set_pwm(i, outputs->channels[i], CB_POWER_CHARGE, CHARGER_BITS);
        }
        set_pwm(DISCHARGER_PWM, outputs->channels[0], CB_POWER_DISCHARGE, DISCHARGER_BITS);
    }
    const uint64_t wanted = cb_pins_high(&PINS, outputs);
    clear_pins(high & ~wanted);
    REG_WRITE(GPIO_OUT_W1TS_REG, (uint32_t)wanted);
    REG_WRITE(GPIO_OUT1_W1TS_REG, (uint32_t)(wanted >> 32));
    high = wanted;
}
