#include "daemon/panel/probe/scan.h"

#include <errno.h>
#include <stdlib.h>

#include "daemon/panel/probe/reserved.h"
#include "proto/base/alloc.h"

enum { UNUSED_ADDRESS = 0x03 }; /* The I2C specification gives it to no device. */

static void clear_answer(struct answer *answer)
{
    *answer = (struct answer){.address = answer->address, .status = -ENXIO};
}

static void scan_bus(struct scanned_bus *bus)
{
    const char *device = bus->adapter.device;
    int answered = 0;

    for (int i = 0; i < ADDRESS_COUNT; i++) {
        bus->answers[i] = identify(device, FIRST_ADDRESS + i);
        answered += bus->answers[i].status >= 0;
    }
    bus->answers_everywhere =
        answered == ADDRESS_COUNT && identify(device, UNUSED_ADDRESS).status >= 0;

    /* A bus that carried an answer is not stuck. */
    for (int i = 0; i < ADDRESS_COUNT; i++)
        if (bus->answers_everywhere || (answered && bus->answers[i].status == -ETIMEDOUT))
            clear_answer(&bus->answers[i]);
}

/* A panel in front of a mux answers on every channel, and one behind it also answers in front while
 * its channel is open. */
static void clear_mux_duplicates(struct scan *scan, struct scanned_bus *parent, int which)
{
    size_t channels = 0, answered = 0;

    for (struct scanned_bus *bus = scan->buses; bus < scan->buses + scan->count; bus++) {
        if (mux_parent(&bus->adapter) == parent->adapter.number) {
            channels++;
            answered += bus->answers[which].status >= 0;
        }
    }
    if (answered && answered < channels)
        clear_answer(&parent->answers[which]);
    for (struct scanned_bus *bus = scan->buses; bus < scan->buses + scan->count; bus++)
        if (parent->answers[which].status >= 0 &&
            mux_parent(&bus->adapter) == parent->adapter.number)
            clear_answer(&bus->answers[which]);
}

static void add_bus(struct scan *scan, const struct adapter *adapter, const char *reserved)
{
    scan->buses = xrealloc(scan->buses, scan->count + 1, sizeof *scan->buses);

    struct scanned_bus *bus = &scan->buses[scan->count++];
    *bus = (struct scanned_bus){.adapter = *adapter, .reserved = reserved};
    for (int i = 0; i < ADDRESS_COUNT; i++)
        bus->answers[i] = (struct answer){.address = FIRST_ADDRESS + i, .status = -ENXIO};
    if (!reserved)
        scan_bus(bus);
}

int scan_buses(struct scan *scan, const char *bus, struct why *why)
{
    struct adapter named, *all;

    *scan = (struct scan){0};
    if (bus) {
        char *device = adapter_spelling(bus);
        int r = adapter_find(device, &named, why);

        if (r == 0)
            add_bus(scan, &named, NULL);
        free(device);
        return r < 0 ? -1 : 0;
    }
    for (size_t i = 0, count = adapter_list(&all); i < count; i++)
        add_bus(scan, &all[i], reserved_for(&all[i]));
    for (size_t i = 0; i < scan->count; i++)
        for (int which = 0; which < ADDRESS_COUNT; which++)
            clear_mux_duplicates(scan, &scan->buses[i], which);
    free(all);
    return 0;
}

void scan_free(struct scan *scan)
{
    free(scan->buses);
    *scan = (struct scan){0};
}

bool scan_had_bus(const struct scan *scan)
{
    for (size_t i = 0; i < scan->count; i++)
        if (!scan->buses[i].reserved)
            return true;
    return false;
}

static bool is_only_one_named(const struct adapter *adapter, const char *name)
{
    struct adapter found;
    struct why unused;

    return *name && adapter_named(name, &found, &unused) == 0 && found.number == adapter->number;
}

/* Of "CP2112 SMBus Bridge on hidraw0" and its like, the part that stays the same. */
static char *bridge_name(const char *name)
{
    static const char *const suffixes[] = {" on ", " at ", " bus "};
    size_t length = strlen(name);

    for (size_t i = 0; i < COUNT(suffixes); i++)
        if (strstr(name, suffixes[i]))
            length = MIN(length, (size_t)(strstr(name, suffixes[i]) - name));
    return xstrndup(name, length);
}

char *stable_bus_name(const struct adapter *adapter)
{
    char *name = mux_parent(adapter) >= 0  ? xstrdup(adapter->name)
                 : adapter_is_usb(adapter) ? bridge_name(adapter->name)
                                           : NULL;

    if (name && !strpbrk(name, ";#") && is_only_one_named(adapter, name))
        return name;
    free(name);
    return xstrdup(adapter->device);
}
