/* The histories of graphs as one JSON object. oledd(8) describes the format. */
#pragma once

#include "daemon/base/why.h"
#include "daemon/values/trends.h"
#include "proto/base/buffer.h"

enum { TREND_FORMAT = 1, TREND_FILE_MOST = 1 << 20 };

void trend_file_write(const struct trends *trends, struct buffer *out);

/* Into a zeroed struct. Returns 0, or -1 with the struct zeroed again. */
int trend_file_read(struct trends *trends, const char *text, struct why *why);
