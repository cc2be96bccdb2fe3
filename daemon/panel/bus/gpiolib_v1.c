#include "daemon/panel/bus/gpiolib.h"

#include <stdlib.h>

#include "proto/base/alloc.h"

struct gpiolib_request {
    struct gpiod_line_bulk lines;
};

static const struct gpiod_line_request_config modes[] = {
    [GPIO_AS_IS] = {GPIO_CONSUMER, GPIOD_LINE_REQUEST_DIRECTION_AS_IS, 0},
    [GPIO_OUTPUT] = {GPIO_CONSUMER, GPIOD_LINE_REQUEST_DIRECTION_OUTPUT, 0},
    [GPIO_PULL_UP] = {GPIO_CONSUMER, GPIOD_LINE_REQUEST_EVENT_BOTH_EDGES,
                      GPIOD_LINE_REQUEST_FLAG_BIAS_PULL_UP},
    [GPIO_PULL_DOWN] = {GPIO_CONSUMER, GPIOD_LINE_REQUEST_EVENT_BOTH_EDGES,
                        GPIOD_LINE_REQUEST_FLAG_BIAS_PULL_DOWN},
    [GPIO_POLLED_UP] = {GPIO_CONSUMER, GPIOD_LINE_REQUEST_DIRECTION_INPUT,
                        GPIOD_LINE_REQUEST_FLAG_BIAS_PULL_UP},
    [GPIO_POLLED_DOWN] = {GPIO_CONSUMER, GPIOD_LINE_REQUEST_DIRECTION_INPUT,
                          GPIOD_LINE_REQUEST_FLAG_BIAS_PULL_DOWN},
};

static void spread(unsigned levels, int values[GPIO_MOST])
{
    for (int i = 0; i < GPIO_MOST; i++)
        values[i] = levels >> i & 1;
}

int gpiolib_chip_facts(struct gpiod_chip *chip, struct chip_facts *facts)
{
    copy_name(facts->name, gpiod_chip_name(chip));
    copy_name(facts->label, gpiod_chip_label(chip));
    facts->lines = gpiod_chip_num_lines(chip);
    return 0;
}

int gpiolib_line_facts(struct gpiod_chip *chip, unsigned offset, struct line_facts *facts)
{
    struct gpiod_line *line = gpiod_chip_get_line(chip, offset);

    if (!line)
        return -EIO;
    copy_name(facts->name, gpiod_line_name(line));
    copy_name(facts->holder, gpiod_line_consumer(line));
    return 0;
}

int gpiolib_request(struct gpiod_chip *chip, const unsigned *offsets, int count,
                    enum gpio_mode mode, unsigned levels, struct gpiolib_request **request)
{
    struct gpiod_line_bulk lines;
    int values[GPIO_MOST];

    spread(levels, values);
    if (gpiod_chip_get_lines(chip, (unsigned *)offsets, count, &lines) < 0 ||
        gpiod_line_request_bulk(&lines, &modes[mode], values) < 0)
        return -errno;
    *request = xcalloc(1, sizeof **request);
    (*request)->lines = lines;
    return 0;
}

void gpiolib_release(struct gpiolib_request *request)
{
    if (request)
        gpiod_line_release_bulk(&request->lines);
    free(request);
}

int gpiolib_set(struct gpiolib_request *request, unsigned levels)
{
    int values[GPIO_MOST];

    /* Always all of them: setting one line of a request would zero the others. */
    spread(levels, values);
    return checked(gpiod_line_set_value_bulk(&request->lines, values));
}

int gpiolib_get(struct gpiolib_request *request)
{
    return checked(gpiod_line_get_value(request->lines.lines[0]));
}

int gpiolib_edge_fd(struct gpiolib_request *request)
{
    return checked(gpiod_line_event_get_fd(request->lines.lines[0]));
}

int gpiolib_take_edge(struct gpiolib_request *request, struct edge *edge)
{
    struct gpiod_line_event event;

    if (gpiod_line_event_read(request->lines.lines[0], &event) < 0)
        return -errno;
    edge->rising = event.event_type == GPIOD_LINE_EVENT_RISING_EDGE;
    edge->time = event.ts.tv_sec * SECOND + event.ts.tv_nsec / 1000;
    return 0;
}
