/* The wear map as a file. docs/wear.md describes the format. */
#pragma once

#include "daemon/base/why.h"
#include "daemon/panel/wear.h"

enum { WEAR_FORMAT = 1, WEAR_FILE_MOST = 128 << 10 };

void wear_file_write(const struct wear_map *map, struct buffer *out);

/* Fills a map whose size is set. Returns 1, or 0 for another size, or -1 if it is damaged. */
int wear_file_read(struct wear_map *map, const struct buffer *file, struct why *why);
