#include "client/image/library.h"

#include <dlfcn.h>

bool library_load(struct image_reader *reader, const char *soname, const struct symbol *symbols,
                  size_t count)
{
    void *library = dlopen(soname, RTLD_NOW);

    if (!library)
        return image_fail(reader, "install %s to read this kind of image (%s)", soname, dlerror());
    for (size_t i = 0; i < count; i++) {
        void *address = dlsym(library, symbols[i].name);

        if (!address)
            return image_fail(reader, "%s lacks %s", soname, symbols[i].name);
        memcpy(symbols[i].pointer, &address, sizeof address);
    }
    return true;
}
