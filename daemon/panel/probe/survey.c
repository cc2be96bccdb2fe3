#include "daemon/panel/probe/survey.h"

#include <errno.h>
#include <stdlib.h>

#include "daemon/panel/probe/reserved.h"
#include "proto/base/alloc.h"

enum { UNUSED_ADDRESS = 0x03 }; /* The I2C specification gives it to no device. */

static void forget(struct answer *answer)
{
    *answer = (struct answer){.address = answer->address, .status = -ENXIO};
}

static void look_at(struct surveyed *bus)
{
    const char *device = bus->adapter.device;
    int answered = 0;

    for (int i = 0; i < ADDRESS_COUNT; i++) {
        bus->answers[i] = identify(device, FIRST_ADDRESS + i);
        answered += bus->answers[i].status >= 0;
    }
    bus->credulous = answered == ADDRESS_COUNT && identify(device, UNUSED_ADDRESS).status >= 0;

    /* A bus that carried an answer is not stuck. */
    for (int i = 0; i < ADDRESS_COUNT; i++)
        if (bus->credulous || (answered && bus->answers[i].status == -ETIMEDOUT))
            forget(&bus->answers[i]);
}

/* A panel in front of a mux answers on every channel, and one behind it also answers in front while
 * its channel is open. */
static void forget_echoes(struct survey *survey, struct surveyed *parent, int which)
{
    size_t channels = 0, answered = 0;

    for (struct surveyed *bus = survey->buses; bus < survey->buses + survey->count; bus++) {
        if (mux_parent(&bus->adapter) == parent->adapter.number) {
            channels++;
            answered += bus->answers[which].status >= 0;
        }
    }
    if (answered && answered < channels)
        forget(&parent->answers[which]);
    for (struct surveyed *bus = survey->buses; bus < survey->buses + survey->count; bus++)
        if (parent->answers[which].status >= 0 &&
            mux_parent(&bus->adapter) == parent->adapter.number)
            forget(&bus->answers[which]);
}

static void add(struct survey *survey, const struct adapter *adapter, const char *reserved)
{
    survey->buses = xrealloc(survey->buses, survey->count + 1, sizeof *survey->buses);

    struct surveyed *bus = &survey->buses[survey->count++];
    *bus = (struct surveyed){.adapter = *adapter, .reserved = reserved};
    for (int i = 0; i < ADDRESS_COUNT; i++)
        bus->answers[i] = (struct answer){.address = FIRST_ADDRESS + i, .status = -ENXIO};
    if (!reserved)
        look_at(bus);
}

static int find(const char *bus, struct adapter *adapter, struct why *why)
{
    char *device = adapter_spelling(bus);
    int r = 0;

    if (*device != '/')
        r = adapter_named(device, adapter, why);
    else if ((*adapter = adapter_at(device)).number < 0)
        r = why_set(why, -1, "%s is no I2C bus: give one such as " ADAPTER_NODE "1", device);
    free(device);
    return r;
}

int survey_take(struct survey *survey, const char *bus, struct why *why)
{
    struct adapter named, *all;

    *survey = (struct survey){0};
    if (bus) {
        if (find(bus, &named, why) < 0)
            return -1;
        add(survey, &named, NULL);
        return 0;
    }
    for (size_t i = 0, count = adapter_list(&all); i < count; i++)
        add(survey, &all[i], reserved_for(&all[i]));
    for (size_t i = 0; i < survey->count; i++)
        for (int which = 0; which < ADDRESS_COUNT; which++)
            forget_echoes(survey, &survey->buses[i], which);
    free(all);
    return 0;
}

void survey_free(struct survey *survey)
{
    free(survey->buses);
    *survey = (struct survey){0};
}

bool survey_searched(const struct survey *survey)
{
    for (size_t i = 0; i < survey->count; i++)
        if (!survey->buses[i].reserved)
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
    static const char *const tails[] = {" on ", " at ", " bus "};
    size_t length = strlen(name);

    for (size_t i = 0; i < COUNT(tails); i++)
        if (strstr(name, tails[i]))
            length = MIN(length, (size_t)(strstr(name, tails[i]) - name));
    return xstrndup(name, length);
}

char *survey_lasting_name(const struct adapter *adapter)
{
    char *name = mux_parent(adapter) >= 0  ? xstrdup(adapter->name)
                 : adapter_is_usb(adapter) ? bridge_name(adapter->name)
                                           : NULL;

    if (name && !strpbrk(name, ";#") && is_only_one_named(adapter, name))
        return name;
    free(name);
    return xstrdup(adapter->device);
}
