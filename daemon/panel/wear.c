#include "daemon/panel/wear.h"

#include <endian.h>
#include <pthread.h>
#include <stdlib.h>

#include "proto/base/alloc.h"

#define LIGHT_FLOOR 0.3
#define COUNT_MASK ((UINT64_C(1) << 8 * WEAR_BYTES) - 1)

/* Each pixel has a cell. When its bit is set, `clock` is subtracted from the cell, and when the bit
 * is cleared, `clock` is added. The pixel's count is its cell, plus `clock` while the bit is set,
 * plus `common`. While the display is inverted, `common` counts for all pixels and `clock` runs
 * backwards. All of these numbers may wrap. */
struct wear {
    struct module module;
    pthread_mutex_t lock;
    uint64_t clock, common;
    usec_t lit, counted_at;
    double remainder; /* Weighted microseconds that do not make a millisecond yet. */
    double level, weight;
    bool invert;
    struct frame frame;

    /* The cells, in the order of the frame's bits. They are split to save three bytes each. */
    uint32_t *low;
    uint8_t *high;
};

static bool is_turned(const struct module *module)
{
    return module->rotate != 0;
}

static struct wear_map *wear_map_new(const struct module *module)
{
    size_t count = (size_t)module->width * module->height;
    struct wear_map *map = xcalloc(1, sizeof *map + count * sizeof map->pixels[0]);

    map->width = is_turned(module) ? module->height : module->width;
    map->height = is_turned(module) ? module->width : module->height;
    return map;
}

struct wear *wear_new(const struct module *module)
{
    struct wear *wear = xcalloc(1, sizeof *wear);
    size_t count = (size_t)module->width * module->height;
    pthread_mutexattr_t recursive;

    wear->module = *module;
    wear->low = xcalloc(count, sizeof *wear->low);
    wear->high = xcalloc(count, sizeof *wear->high);
    pthread_mutexattr_init(&recursive);
    pthread_mutexattr_settype(&recursive, PTHREAD_MUTEX_RECURSIVE);
    pthread_mutex_init(&wear->lock, &recursive);
    pthread_mutexattr_destroy(&recursive);
    return wear;
}

void wear_free(struct wear *wear)
{
    if (!wear)
        return;
    pthread_mutex_destroy(&wear->lock);
    free(wear->high);
    free(wear->low);
    free(wear);
}

static void lock_at(struct wear *wear, usec_t now)
{
    pthread_mutex_lock(&wear->lock);

    usec_t elapsed = MAX(0, now - wear->counted_at); /* Another thread may have been quicker. */
    wear->counted_at += elapsed;
    wear->lit += wear->level > 0 ? elapsed : 0;
    wear->remainder += wear->weight * elapsed;

    int64_t gain = wear->remainder / MILLISECOND;
    wear->remainder -= gain * MILLISECOND;
    wear->clock += wear->invert ? -gain : gain;
    wear->common += wear->invert ? gain : 0;
}

static void unlock(struct wear *wear)
{
    pthread_mutex_unlock(&wear->lock);
}

static uint64_t cell_get(const struct wear *wear, size_t cell)
{
    return (uint64_t)wear->high[cell] << 32 | wear->low[cell];
}

/* Adds to the cell of each bit that is set. */
static void cells_add(struct wear *wear, size_t first, uint64_t bits, uint64_t amount)
{
    uint32_t *low = wear->low + first;
    uint8_t *high = wear->high + first;

    for (; bits; bits &= bits - 1) {
        size_t bit = (unsigned)__builtin_ctzll(bits);
        uint64_t sum = low[bit] + amount;

        low[bit] = sum;
        high[bit] += sum >> 32;
    }
}

static uint64_t eight_columns(const uint8_t *bytes)
{
    uint64_t bits;

    memcpy(&bits, bytes, sizeof bits);
    return le64toh(bits);
}

static void draw_page(struct wear *wear, int page, const uint8_t *columns)
{
    size_t width = wear->module.width;

    for (size_t x = 0; x < width; x += 8) {
        uint64_t was = eight_columns(&wear->frame.at[page][x]), is = eight_columns(columns + x);

        cells_add(wear, 8 * (page * width + x), was & ~is, wear->clock);
        cells_add(wear, 8 * (page * width + x), is & ~was, -wear->clock);
    }
    memcpy(wear->frame.at[page], columns, width);
}

void wear_draw(struct wear *wear, const struct frame *frame, usec_t now)
{
    lock_at(wear, now);
    for (int page = 0; page < wear->module.height / 8; page++)
        if (memcmp(wear->frame.at[page], frame->at[page], wear->module.width) != 0)
            draw_page(wear, page, frame->at[page]);
    unlock(wear);
}

/* Light falls with contrast, but not below a minimum, and wear is the light to the power of 1.8.
 * Both are estimates: see docs/wear.md. Newton's method avoids loading libm for pow(). */
static double weight_of(double level)
{
    double light = LIGHT_FLOOR + (1 - LIGHT_FLOOR) * level;
    double cube = light * light * light, ninth = cube * cube * cube, root = light * light;

    for (int i = 0; i < 8; i++)
        root = (4 * root + ninth / (root * root * root * root)) / 5;
    return root;
}

void wear_light(struct wear *wear, double level, bool invert, usec_t now)
{
    lock_at(wear, now);
    if (level != wear->level)
        wear->weight = level > 0 ? weight_of(level) : 0;
    wear->level = level;
    wear->invert = invert;
    unlock(wear);
}

/* The count of the map's pixel at `index`, and its cell. */
static uint64_t count_at(const struct wear *wear, int index, size_t *cell)
{
    const struct module *module = &wear->module;
    int column = index % module->width, row = index / module->width;

    if (is_turned(module)) {
        column = module->width - 1 - index / module->height;
        row = index % module->height;
    }
    *cell = 8 * (size_t)(row / 8 * module->width + column) + row % 8;

    bool is_set = wear->frame.at[row / 8][column] >> row % 8 & 1;
    return (cell_get(wear, *cell) + (is_set ? wear->clock : 0) + wear->common) & COUNT_MASK;
}

struct wear_map *wear_read(struct wear *wear, usec_t now)
{
    size_t cell;

    lock_at(wear, now);

    struct wear_map *map = wear_map_new(&wear->module);
    map->lit = wear->lit / MILLISECOND;
    for (int i = 0; i < map->width * map->height; i++)
        map->pixels[i] = count_at(wear, i, &cell);
    unlock(wear);
    return map;
}

void wear_set(struct wear *wear, const struct wear_map *map, usec_t now)
{
    size_t cell;

    lock_at(wear, now);
    wear->lit = map ? (usec_t)map->lit * MILLISECOND : 0;
    wear->remainder = 0;
    for (int i = 0; i < wear->module.width * wear->module.height; i++) {
        uint64_t count = count_at(wear, i, &cell);

        cells_add(wear, cell, 1, (map ? map->pixels[i] : 0) - count);
    }
    unlock(wear);
}

void wear_add(struct wear *wear, const struct wear_map *map, usec_t now)
{
    size_t cell;

    lock_at(wear, now);
    wear->lit += (usec_t)map->lit * MILLISECOND;
    for (int i = 0; i < map->width * map->height; i++) {
        count_at(wear, i, &cell);
        cells_add(wear, cell, 1, map->pixels[i]);
    }
    unlock(wear);
}

/* The same pixels may be wired to another chip in another order. */
bool wear_refit(struct wear *wear, const struct module *module, usec_t now)
{
    lock_at(wear, now);

    struct wear_map *map = wear_read(wear, now), *other = wear_map_new(module);
    bool fits = map->width == other->width && map->height == other->height;
    if (fits) {
        wear->module = *module;
        wear_set(wear, map, now);
    }
    unlock(wear);
    free(other);
    free(map);
    return fits;
}
