/* Reading a value from a file, which may take any time. */
#pragma once

#include "daemon/config/outcome.h"

void file_source_read(const char *path, double scale, struct outcome *outcome);
