#include "daemon/panel/bus/adapter.h"

#include <errno.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>

#include "proto/base/alloc.h"
#include "proto/base/file.h"
#include "proto/base/plain.h"

struct adapter adapter_numbered(int number)
{
    struct adapter adapter = {.number = number};
    char *path = xasprintf(ADAPTER_FOLDER "%d/name", number);
    struct buffer raw = {0}, name = {0};

    if (file_read(path, sizeof adapter.name, &raw) == 0) {
        buffer_truncate(&raw, strcspn(buffer_text(&raw), "\n"));
        plain_escape(&name, buffer_text(&raw));
    }
    snprintf(adapter.device, sizeof adapter.device, ADAPTER_NODE "%d", number);
    snprintf(adapter.name, sizeof adapter.name, "%s", buffer_text(&name));
    buffer_free(&name);
    buffer_free(&raw);
    free(path);
    return adapter;
}

/* The number that follows a prefix and ends the text, or -1. */
static int number_after(const char *prefix, const char *text)
{
    const char *digits = strncasecmp(text, prefix, strlen(prefix)) ? "" : text + strlen(prefix);
    size_t count = strspn(digits, "0123456789");

    return count && count < 6 && !digits[count] ? (int)strtol(digits, NULL, 10) : -1;
}

static int number_of(const char *node)
{
    return number_after(ADAPTER_NODE, node);
}

char *adapter_spelling(const char *typed)
{
    static const char *const prefixes[] = {"", "i2c-", "i2c", ADAPTER_NODE};

    for (size_t i = 0; i < COUNT(prefixes); i++)
        if (number_after(prefixes[i], typed) >= 0)
            return xasprintf(ADAPTER_NODE "%d", number_after(prefixes[i], typed));
    return xstrdup(typed);
}

struct adapter adapter_at(const char *device)
{
    char *real = realpath(device, NULL);
    int number = number_of(real ? real : device);

    free(real);
    return adapter_numbered(number);
}

static int compare_numbers(const void *a, const void *b)
{
    return ((const struct adapter *)a)->number - ((const struct adapter *)b)->number;
}

size_t adapter_list(struct adapter **adapters)
{
    glob_t nodes = {0};
    size_t count = 0;

    glob(ADAPTER_NODE "*", 0, NULL, &nodes);
    *adapters = xcalloc(nodes.gl_pathc + 1, sizeof **adapters);
    for (size_t i = 0; i < nodes.gl_pathc; i++)
        if (number_of(nodes.gl_pathv[i]) >= 0)
            (*adapters)[count++] = adapter_numbered(number_of(nodes.gl_pathv[i]));
    qsort(*adapters, count, sizeof **adapters, compare_numbers);
    globfree(&nodes);
    return count;
}

enum name_match { MATCH_NONE, MATCH_PART, MATCH_WHOLE };

static enum name_match name_match(const struct adapter *adapter, const char *name)
{
    return strcasecmp(adapter->name, name) == 0 ? MATCH_WHOLE
           : strcasestr(adapter->name, name)    ? MATCH_PART
                                                : MATCH_NONE;
}

int adapter_named(const char *name, struct adapter *adapter, struct why *why)
{
    struct adapter *all;
    size_t count = adapter_list(&all), matches = 0;
    enum name_match best = MATCH_NONE;
    struct buffer list = {0};

    for (size_t i = 0; i < count; i++)
        best = MAX(best, name_match(&all[i], name));
    for (size_t i = 0; i < count; i++) {
        if (name_match(&all[i], name) == best) {
            buffer_printf(&list, "%s\"%s\" at %s", matches++ ? ", " : "", all[i].name,
                          all[i].device);
            *adapter = all[i];
        }
    }

    int r = 0;
    if (best == MATCH_NONE)
        r = why_set(why, -ENOENT, "no I2C adapter is named \"%s\"; this machine has %s", name,
                    count ? list.data : "none");
    else if (matches > 1)
        r = why_set(why, -ENOENT, "\"%s\" names several I2C adapters: %s", name, list.data);
    buffer_free(&list);
    free(all);
    return r;
}

int adapter_find(const char *device, struct adapter *adapter, struct why *why)
{
    if (*device != '/')
        return adapter_named(device, adapter, why);
    *adapter = adapter_at(device);
    if (adapter->number < 0)
        return why_set(why, -ENOENT, "%s is not an I2C bus: use a path such as " ADAPTER_NODE "1",
                       device);
    return 0;
}

char *adapter_sys_path(const struct adapter *adapter)
{
    char *link = xasprintf(ADAPTER_FOLDER "%d", adapter->number), *place = realpath(link, NULL);

    free(link);
    return place;
}

bool adapter_is_usb(const struct adapter *adapter)
{
    static const char *const bridges[] = {"usb", "CH34", "CP2112", "dln2", "FT260", "MCP2221"};
    char *place = adapter_sys_path(adapter);
    bool is_usb = place && strstr(place, "/usb");

    for (size_t i = 0; i < COUNT(bridges); i++)
        is_usb |= strcasestr(adapter->name, bridges[i]) != NULL;
    free(place);
    return is_usb;
}
