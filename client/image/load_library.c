#include "client/image/load_library.h"

bool image_load_library(struct image_reader *reader, const char *soname,
                        const struct symbol *symbols, size_t count)
{
    return library_load(soname, symbols, count) ||
           image_fail(reader, "install %s to read this kind of image (%s)", soname, dlerror());
}
