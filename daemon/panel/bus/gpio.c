#include "daemon/panel/bus/gpio.h"

#include <errno.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "daemon/panel/bus/device.h"
#include "daemon/panel/bus/gpiolib.h"
#include "proto/base/alloc.h"
#include "proto/base/buffer.h"

#define CHIPS "/dev/gpiochip*"
#define HELD_BY_US "two settings name this line, or another oledd uses it"
#define HELD_BY_OTHER                                                                              \
    "leave that program or driver running, because it may also run a fan. Use another line, or "   \
    "run sudo oledd --setup, which has the steps for the programs of known products"

/* A line once it is found. */
struct line_location {
    struct gpiod_chip *chip;
    struct chip_facts facts;
    unsigned offset;
};

/* The lines of a group that are on one chip. */
struct bank {
    struct gpiod_chip *chip;
    struct chip_facts facts;
    struct gpiolib_request *request;
    int count;
    unsigned offsets[GPIO_MOST];
    int bits[GPIO_MOST]; /* Each line's index in the group. */
};

struct gpio {
    int count;
    struct bank banks[GPIO_MOST];
    unsigned levels;
};

bool line_is_typed_alike(const struct line *a, const struct line *b)
{
    return strcasecmp(a->name, b->name) == 0 && strcasecmp(a->typed, b->typed) == 0;
}

bool gpio_explain_pin(const char *name, struct why *why)
{
    const char *number = strncasecmp(name, "pin", 3) ? "" : name + 3 + strspn(name + 3, " _-");

    if (!*number || number[strspn(number, "0123456789")])
        return false;
    why_set(why, 0,
            "\"%s\" works only if gpioinfo lists that name. Pins have two numberings: the position "
            "on the header, and the GPIO (BCM) number. On a Raspberry Pi, header pin 29 is GPIO5. "
            "Look your pin up in the board's pinout, and write its GPIO name",
            name);
    return true;
}

static int open_chip(const char *path, struct line_location *location, struct why *why)
{
    *location = (struct line_location){.chip = gpiod_chip_open(path)};
    if (location->chip && gpiolib_chip_facts(location->chip, &location->facts) == 0)
        return 0;

    int error = errno ? errno : EIO;
    if (location->chip)
        gpiod_chip_close(location->chip);
    device_explain(path, error, why);
    return -error;
}

/* The offset in CHIP:OFFSET, or NULL for a line's name. */
static const char *offset_part(const char *name)
{
    const char *colon = strrchr(name, ':');

    if (!colon || !colon[1] || colon[1 + strspn(colon + 1, "0123456789")])
        return NULL;
    return colon + 1;
}

static bool find_by_offset(const char *name, const char *path, struct line_location *location)
{
    const char *aliases[] = {path, strrchr(path, '/') + 1, location->facts.name,
                             location->facts.label};
    const char *digits = offset_part(name);
    size_t length = digits - 1 - name;
    unsigned long offset = strtoul(digits, NULL, 10);

    location->offset = offset;
    for (size_t i = 0; i < COUNT(aliases); i++)
        if (strlen(aliases[i]) == length && strncasecmp(aliases[i], name, length) == 0)
            return offset < location->facts.lines;
    return false;
}

static bool find_by_name(const char *name, struct line_location *location)
{
    struct line_facts line;

    for (location->offset = 0; location->offset < location->facts.lines; location->offset++)
        if (gpiolib_line_facts(location->chip, location->offset, &line) == 0 &&
            strcasecmp(line.name, name) == 0)
            return true;
    return false;
}

static void describe_chip(struct buffer *out, const struct chip_facts *facts)
{
    buffer_printf(out, "%s%s [%s] with %u lines", out->length ? ", " : "", facts->name,
                  facts->label, facts->lines);
}

/* Chips change their numbers between kernels, so every one is searched. */
static int search_chips(const char *name, struct line_location *location, struct why *why)
{
    struct buffer seen = {0};
    glob_t paths = {0};
    bool found = false;
    int refusal = 0;

    glob(CHIPS, 0, NULL, &paths);
    if (name[0] == '/' && offset_part(name)) { /* The path may be a link to a chip. */
        char *path = xstrndup(name, offset_part(name) - 1 - name);
        glob(path, GLOB_APPEND, NULL, &paths);
        free(path);
    }
    for (size_t i = 0; i < paths.gl_pathc && !found; i++) {
        int r = open_chip(paths.gl_pathv[i], location, why);

        if (r < 0) {
            refusal = r;
            continue;
        }
        describe_chip(&seen, &location->facts);
        found = offset_part(name) ? find_by_offset(name, paths.gl_pathv[i], location)
                                  : find_by_name(name, location);
        if (!found)
            gpiod_chip_close(location->chip);
    }
    if (!found && !refusal && gpio_explain_pin(name, why))
        why_prefix(why, 0, "no GPIO line %s was found", name);
    else if (!found && !refusal)
        why_set(why, 0,
                "no GPIO line %s was found; gpioinfo lists the lines. The chips here are: %s", name,
                seen.length ? seen.data : "none");
    buffer_free(&seen);
    globfree(&paths);
    return found ? 0 : refusal ? refusal : -ENOENT;
}

static int find_line(const struct line *line, struct line_location *location, struct why *why)
{
    if (line->typed[0] && search_chips(line->typed, location, why) == 0)
        return 0;
    return search_chips(line->name, location, why);
}

static void add_to_bank(struct gpio *group, const struct line_location *location, int bit)
{
    struct bank *bank = group->banks;

    while (bank->chip && !streq(bank->facts.name, location->facts.name))
        bank++;
    if (bank->chip) {
        gpiod_chip_close(location->chip);
    } else {
        *bank = (struct bank){.chip = location->chip, .facts = location->facts};
        group->count++;
    }
    bank->offsets[bank->count] = location->offset;
    bank->bits[bank->count++] = bit;
}

static unsigned bank_levels(const struct bank *bank, unsigned levels)
{
    unsigned own = 0;

    for (int i = 0; i < bank->count; i++)
        own |= (levels >> bank->bits[i] & 1) << i;
    return own;
}

static int explain_refusal(const struct bank *bank, const struct line *lines, int r,
                           struct why *why)
{
    struct line_facts facts;

    for (int i = 0; i < bank->count && r == -EBUSY; i++)
        if (gpiolib_line_facts(bank->chip, bank->offsets[i], &facts) == 0 && facts.holder[0])
            return why_set(why, r, "GPIO line %s on %s is held by \"%s\": %s",
                           lines[bank->bits[i]].name, bank->facts.name, facts.holder,
                           streq(facts.holder, GPIO_CONSUMER) ? HELD_BY_US : HELD_BY_OTHER);
    return why_set(why, r, "cannot claim GPIO line %s on %s: %s; gpioinfo shows what uses it",
                   lines[bank->bits[0]].name, bank->facts.name, strerror(-r));
}

static int claim_lines(struct gpio *group, const struct line *lines, int count, enum gpio_mode mode,
                       struct why *why)
{
    for (int i = 0; i < count; i++) {
        struct line_location location;

        if (!lines[i].name[0])
            continue;
        int r = find_line(&lines[i], &location, why);
        if (r < 0)
            return r;
        add_to_bank(group, &location, i);
    }
    for (struct bank *bank = group->banks; bank < group->banks + group->count; bank++) {
        int r = gpiolib_request(bank->chip, bank->offsets, bank->count, mode,
                                bank_levels(bank, group->levels), &bank->request);
        if (r < 0)
            return explain_refusal(bank, lines, r, why);
    }
    return 0;
}

int gpio_open(const struct line *lines, int count, enum gpio_mode mode, unsigned levels,
              struct gpio **group, struct why *why)
{
    *group = xcalloc(1, sizeof **group);
    (*group)->levels = levels;

    int r = claim_lines(*group, lines, count, mode, why);
    if (r < 0) {
        gpio_close(*group);
        *group = NULL;
    }
    return r;
}

void gpio_close(struct gpio *group)
{
    for (int i = 0; group && i < group->count; i++) {
        gpiolib_release(group->banks[i].request);
        gpiod_chip_close(group->banks[i].chip);
    }
    free(group);
}

int gpio_set(struct gpio *group, unsigned levels)
{
    for (struct bank *bank = group->banks; bank < group->banks + group->count; bank++) {
        if (!bank_levels(bank, levels ^ group->levels))
            continue;
        int r = gpiolib_set(bank->request, bank_levels(bank, levels));
        if (r < 0)
            return r;
    }
    group->levels = levels;
    return 0;
}

int gpio_get(struct gpio *group)
{
    return gpiolib_get(group->banks[0].request);
}

int gpio_edge_fd(struct gpio *group)
{
    return gpiolib_edge_fd(group->banks[0].request);
}

int gpio_take_edge(struct gpio *group, struct edge *edge)
{
    return gpiolib_take_edge(group->banks[0].request, edge);
}

bool gpio_is_held_by_other(const struct line *line)
{
    struct line_facts facts;
    struct line_location location;
    struct why unused;

    if (!line->name[0] || find_line(line, &location, &unused) < 0)
        return false;

    bool is_held = gpiolib_line_facts(location.chip, location.offset, &facts) == 0 &&
                   facts.holder[0] && !streq(facts.holder, GPIO_CONSUMER);
    gpiod_chip_close(location.chip);
    return is_held;
}

void gpio_each_chip(void (*visit)(const char *description))
{
    glob_t paths = {0};

    glob(CHIPS, 0, NULL, &paths);
    for (size_t i = 0; i < paths.gl_pathc; i++) {
        struct buffer text = {0};
        struct line_location location;
        struct why why;

        if (open_chip(paths.gl_pathv[i], &location, &why) < 0) {
            visit(why.text);
            continue;
        }
        describe_chip(&text, &location.facts);
        visit(text.data);
        buffer_free(&text);
        gpiod_chip_close(location.chip);
    }
    globfree(&paths);
}
