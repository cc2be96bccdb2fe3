#include "client/view/heat_map.h"

enum { MAX_DECIMALS = 9 }; /* A millisecond is 0.000000278 hours. */

static uint8_t blend(uint8_t from, uint8_t to, double part)
{
    return heat_round(from + (to - from) * part);
}

struct rgb heat_color(double fraction)
{
    static const struct rgb stops[] = {
        {0, 0, 0},     {34, 14, 78},   {92, 20, 116},  {146, 38, 106},  {196, 58, 80},
        {234, 96, 42}, {250, 148, 16}, {250, 204, 56}, {255, 252, 190},
    };
    size_t last = COUNT(stops) - 1;
    double place = CLAMP(fraction, 0, 1) * last;
    const struct rgb *from = &stops[MIN((size_t)place, last - 1)], *to = from + 1;
    double part = place - (from - stops);

    return (struct rgb){blend(from->red, to->red, part), blend(from->green, to->green, part),
                        blend(from->blue, to->blue, part)};
}

void heat_add_hours(struct buffer *out, double hours)
{
    int decimals = 0;

    for (double scaled = hours; scaled > 0 && scaled < 100 && decimals < MAX_DECIMALS; decimals++)
        scaled *= 10;
    buffer_printf(out, "%.*f", decimals, hours);

    size_t length = out->length;
    while (decimals && out->data[length - 1] == '0')
        length--;
    buffer_truncate(out, length - (out->data[length - 1] == '.'));
}
