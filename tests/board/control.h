/* What tests/e2e/board.py calls, with the board locked. */
#pragma once

#include "tests/board/board.h"

/* Before anything else uses a fresh board, and the only call for which it is not locked. */
void board_init(struct board *board, const char *chip, int width, int height, int first_column,
                int com_pins, bool external, bool vcc_switch, bool vdd_switch);

/* Reads a number by name, or writes it. False if there is no such name. */
bool board_number(struct board *board, const char *name, int64_t *value, bool write);

struct model *board_model(struct board *board);
const char *board_breach(const struct board *board);
int board_register(const struct board *board, int opcode);

/* Returns the line's holder, after giving it to `name` in this process unless that is NULL. */
const char *board_holder(struct board *board, int line, const char *name);

/* Repeats a pattern along the row of RAM that a read in data mode gives. */
void board_fill_ram(struct board *board, const uint8_t *pattern, size_t length);
