/* The board that this firmware is built for. */
#ifndef CHOSEN_BOARD_H
#define CHOSEN_BOARD_H

#include "boards.h"
#include "sdkconfig.h"

#ifdef CONFIG_CELLBENCH_BOARD_CLASSIC
#define IS_CLASSIC true
#define BOARD cb_classic_board
#define PINS cb_classic_pins
#else
#define IS_CLASSIC false
#define BOARD cb_reference_board
#define PINS cb_reference_pins
#endif

#endif
