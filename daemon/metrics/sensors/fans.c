/* The speed of each fan, and of the fastest. */
#include <math.h>

#include "daemon/metrics/sensors/sensor_set.h"

/* An empty fan connector reads 0, like a fan that is stopped. So once any fan has turned, only the
 * fans that have turned are listed. */
static void summarise(struct reader *reader)
{
    const struct sensor_set *fans = reader->state;
    struct buffer list = {0};
    double fastest = NAN;
    bool any_turned = false;

    for (const struct watched_sensor *fan = fans->first; fan; fan = fan->next) {
        fastest = greater(fastest, fan->value);
        any_turned |= fan->peak > 0;
    }
    for (const struct watched_sensor *fan = fans->first; fan; fan = fan->next)
        if (any_turned ? fan->peak > 0 : !isnan(fan->value))
            list_add(&list, fan->listed);
    publish_number(reader, "fan", fastest);
    publish_list(reader, "fans", &list);
}

static void read_fans(struct reader *reader)
{
    struct sensor_set *fans = reader->state;

    fans->summarise = summarise;
    if (reader_may_search(reader)) {
        struct sensors found = sensors_find_fans();

        sensor_set_replace(reader, found.list, found.count);
        sensors_free(&found);
    }
    sensor_set_read(reader);
}

const struct reader_kind fans_reader = {
    .names = WORDS("fan", FAN_PREFIX, "fans"),
    .schedule = READ_SLOWLY,
    .state_size = sizeof(struct sensor_set),
    .read = read_fans,
    .release = sensor_set_release,
};
