#include "daemon/panel/bus/gpiolib.h"

#include <stdlib.h>

#include "proto/base/alloc.h"

struct gpiolib_request {
    struct gpiod_line_request *lines;
    unsigned first;
};

static const struct {
    enum gpiod_line_direction direction;
    enum gpiod_line_bias bias;
    enum gpiod_line_edge edge;
} modes[] = {
    [GPIO_AS_IS] = {GPIOD_LINE_DIRECTION_AS_IS, GPIOD_LINE_BIAS_AS_IS, GPIOD_LINE_EDGE_NONE},
    [GPIO_OUTPUT] = {GPIOD_LINE_DIRECTION_OUTPUT, GPIOD_LINE_BIAS_AS_IS, GPIOD_LINE_EDGE_NONE},
    [GPIO_PULL_UP] = {GPIOD_LINE_DIRECTION_INPUT, GPIOD_LINE_BIAS_PULL_UP, GPIOD_LINE_EDGE_BOTH},
    [GPIO_PULL_DOWN] = {GPIOD_LINE_DIRECTION_INPUT, GPIOD_LINE_BIAS_PULL_DOWN,
                        GPIOD_LINE_EDGE_BOTH},
    [GPIO_POLLED_UP] = {GPIOD_LINE_DIRECTION_INPUT, GPIOD_LINE_BIAS_PULL_UP, GPIOD_LINE_EDGE_NONE},
    [GPIO_POLLED_DOWN] = {GPIOD_LINE_DIRECTION_INPUT, GPIOD_LINE_BIAS_PULL_DOWN,
                          GPIOD_LINE_EDGE_NONE},
};

static enum gpiod_line_value value_of(unsigned levels, int index)
{
    return levels >> index & 1 ? GPIOD_LINE_VALUE_ACTIVE : GPIOD_LINE_VALUE_INACTIVE;
}

int gpiolib_chip_facts(struct gpiod_chip *chip, struct chip_facts *facts)
{
    struct gpiod_chip_info *info = gpiod_chip_get_info(chip);

    if (!info)
        return -EIO;
    copy_name(facts->name, gpiod_chip_info_get_name(info));
    copy_name(facts->label, gpiod_chip_info_get_label(info));
    facts->lines = gpiod_chip_info_get_num_lines(info);
    gpiod_chip_info_free(info);
    return 0;
}

int gpiolib_line_facts(struct gpiod_chip *chip, unsigned offset, struct line_facts *facts)
{
    struct gpiod_line_info *info = gpiod_chip_get_line_info(chip, offset);

    if (!info)
        return -EIO;
    copy_name(facts->name, gpiod_line_info_get_name(info));
    copy_name(facts->holder, gpiod_line_info_get_consumer(info));
    gpiod_line_info_free(info);
    return 0;
}

static struct gpiod_line_config *configure(const unsigned *offsets, int count, enum gpio_mode mode,
                                           unsigned levels)
{
    struct gpiod_line_config *config = must(gpiod_line_config_new());
    struct gpiod_line_settings *settings = must(gpiod_line_settings_new());

    gpiod_line_settings_set_direction(settings, modes[mode].direction);
    gpiod_line_settings_set_bias(settings, modes[mode].bias);
    gpiod_line_settings_set_edge_detection(settings, modes[mode].edge);
    for (int i = 0; i < count; i++) {
        gpiod_line_settings_set_output_value(settings, value_of(levels, i));
        if (gpiod_line_config_add_line_settings(config, &offsets[i], 1, settings) < 0)
            must(NULL); /* So few lines can fail only when memory runs out. */
    }
    gpiod_line_settings_free(settings);
    return config;
}

int gpiolib_request(struct gpiod_chip *chip, const unsigned *offsets, int count,
                    enum gpio_mode mode, unsigned levels, struct gpiolib_request **request)
{
    struct gpiod_request_config *who = must(gpiod_request_config_new());
    struct gpiod_line_config *config = configure(offsets, count, mode, levels);

    gpiod_request_config_set_consumer(who, GPIO_CONSUMER);
    struct gpiod_line_request *lines = gpiod_chip_request_lines(chip, who, config);
    int r = lines ? 0 : -errno;
    gpiod_line_config_free(config);
    gpiod_request_config_free(who);
    if (lines) {
        *request = xcalloc(1, sizeof **request);
        **request = (struct gpiolib_request){.lines = lines, .first = offsets[0]};
    }
    return r;
}

void gpiolib_release(struct gpiolib_request *request)
{
    if (request)
        gpiod_line_request_release(request->lines);
    free(request);
}

int gpiolib_set(struct gpiolib_request *request, unsigned levels)
{
    enum gpiod_line_value values[GPIO_MOST];

    for (int i = 0; i < GPIO_MOST; i++)
        values[i] = value_of(levels, i);
    return checked(gpiod_line_request_set_values(request->lines, values));
}

int gpiolib_get(struct gpiolib_request *request)
{
    return checked(gpiod_line_request_get_value(request->lines, request->first));
}

int gpiolib_edge_fd(struct gpiolib_request *request)
{
    return gpiod_line_request_get_fd(request->lines);
}

int gpiolib_take_edge(struct gpiolib_request *request, struct edge *edge)
{
    struct gpiod_edge_event_buffer *events = must(gpiod_edge_event_buffer_new(1));
    int r = checked(gpiod_line_request_read_edge_events(request->lines, events, 1));

    if (r > 0) {
        struct gpiod_edge_event *event = gpiod_edge_event_buffer_get_event(events, 0);

        edge->rising = gpiod_edge_event_get_event_type(event) == GPIOD_EDGE_EVENT_RISING_EDGE;
        edge->time = (usec_t)(gpiod_edge_event_get_timestamp_ns(event) / 1000);
    }
    gpiod_edge_event_buffer_free(events);
    return r > 0 ? 0 : r < 0 ? r : -EAGAIN;
}
