/* The image libraries are loaded on first use. Linking them would double the time that every other
 * verb takes. */
#pragma once

#include "client/image/image.h"
#include "proto/base/library.h"

/* False with `problem` set. */
bool image_load_library(struct image_reader *reader, const char *soname,
                        const struct symbol *symbols, size_t count);
