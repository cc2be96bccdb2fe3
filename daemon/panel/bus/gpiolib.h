/* What differs between libgpiod 1.6 and 2.x. The build picks gpiolib_v1.c or gpiolib_v2.c.
 * Failures are negative errnos. */
#pragma once

#include <errno.h>
#include <gpiod.h>
#include <stdio.h>

#include "daemon/panel/bus/gpio.h"

#define GPIO_CONSUMER "oledd"

struct chip_facts {
    char name[32];
    char label[32];
    unsigned lines;
};

struct line_facts {
    char name[32];
    char holder[32];
};

static inline int checked(int result)
{
    return result < 0 ? -errno : result;
}

static inline void copy_name(char to[32], const char *name)
{
    snprintf(to, 32, "%s", name ? name : "");
}

struct gpiolib_request;

int gpiolib_chip_facts(struct gpiod_chip *chip, struct chip_facts *facts);
int gpiolib_line_facts(struct gpiod_chip *chip, unsigned offset, struct line_facts *facts);

/* The chip must stay open until the request is released. */
int gpiolib_request(struct gpiod_chip *chip, const unsigned *offsets, int count,
                    enum gpio_mode mode, unsigned levels, struct gpiolib_request **request);
void gpiolib_release(struct gpiolib_request *request);

int gpiolib_set(struct gpiolib_request *request, unsigned levels);
int gpiolib_get(struct gpiolib_request *request);
int gpiolib_edge_fd(struct gpiolib_request *request);
int gpiolib_take_edge(struct gpiolib_request *request, struct edge *edge);
