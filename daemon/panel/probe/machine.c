#include "daemon/panel/probe/machine.h"

#include <fnmatch.h>
#include <glob.h>
#include <stdint.h>
#include <stdlib.h>

#include "daemon/panel/bus/adapter.h"
#include "proto/base/alloc.h"
#include "proto/base/file.h"

#define TREE "/sys/firmware/devicetree/base/"

enum { PROPERTY_MAX = 4096 };

/* A property is a list of strings, each ending in a NUL. */
static bool file_has(const char *path, const char *pattern)
{
    struct buffer strings = {0};
    bool found = false;

    if (file_read(path, PROPERTY_MAX, &strings) == 0)
        for (size_t at = 0; at < strings.length && !found; at += strlen(strings.data + at) + 1)
            found = fnmatch(pattern, strings.data + at, FNM_CASEFOLD) == 0;
    buffer_free(&strings);
    return found;
}

bool machine_has(const char *property, const char *pattern)
{
    char *path = xasprintf(TREE "%s", property);
    glob_t files = {0};
    bool found = false;

    glob(path, 0, NULL, &files);
    for (size_t i = 0; i < files.gl_pathc && !found; i++)
        found = file_has(files.gl_pathv[i], pattern);
    globfree(&files);
    free(path);
    return found;
}

unsigned long machine_i2c_clock(int bus)
{
    char *path = xasprintf(ADAPTER_FOLDER "%d/of_node/clock-frequency", bus);
    struct buffer cell = {0};
    unsigned long hz = 0;

    if (file_read(path, 4, &cell) == 0)
        for (size_t i = 0; i < cell.length; i++)
            hz = hz << 8 | (uint8_t)cell.data[i];
    buffer_free(&cell);
    free(path);
    return hz;
}
