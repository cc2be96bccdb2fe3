#include "daemon/state/wear_file.h"

#include <stdlib.h>

#include "proto/base/crc.h"

#define MAGIC "oledd-wear"

/* The file has the magic, the format, the width, the height, the time lit, the pixels and a CRC. */
enum { FORMAT_BYTES = 2, SIDE_BYTES = 2, CRC_BYTES = 4 };
enum { HEAD_BYTES = sizeof MAGIC - 1 + FORMAT_BYTES + 2 * (size_t)SIDE_BYTES };

void wear_file_write(const struct wear_map *map, struct buffer *out)
{
    buffer_add_text(out, MAGIC);
    buffer_add_number(out, WEAR_FORMAT, FORMAT_BYTES);
    buffer_add_number(out, map->width, SIDE_BYTES);
    buffer_add_number(out, map->height, SIDE_BYTES);
    buffer_add_number(out, map->lit, WEAR_BYTES);
    for (int i = 0; i < map->width * map->height; i++)
        buffer_add_number(out, map->pixels[i], WEAR_BYTES);
    buffer_add_number(out, crc_of(out->data, out->length), CRC_BYTES);
}

static uint64_t take(const char **at, int bytes)
{
    uint64_t number = 0;

    while (bytes--)
        number = number << 8 | (uint8_t) * (*at)++;
    return number;
}

static bool is_intact(const struct buffer *file, size_t pixels)
{
    size_t body = HEAD_BYTES + (1 + pixels) * WEAR_BYTES;

    if (file->length != body + CRC_BYTES)
        return false;

    const char *end = file->data + body;
    return take(&end, CRC_BYTES) == crc_of(file->data, body);
}

int wear_file_read(struct wear_map *map, const struct buffer *file, struct why *why)
{
    if (file->length < HEAD_BYTES || !starts_with(file->data, MAGIC))
        return why_set(why, -1, "it is damaged, or is not a wear map");

    const char *at = file->data + strlen(MAGIC);
    int format = take(&at, FORMAT_BYTES);
    int width = take(&at, SIDE_BYTES);
    int height = take(&at, SIDE_BYTES);
    if (format != WEAR_FORMAT)
        return why_set(why, -1, "it has format %d, but this oledd reads only format %d", format,
                       WEAR_FORMAT);
    if (width > LIMIT_WIDTH || height > LIMIT_HEIGHT || !is_intact(file, (size_t)width * height))
        return why_set(why, -1, "it is damaged");
    if (width != map->width || height != map->height)
        return 0;
    map->lit = take(&at, WEAR_BYTES);
    for (int i = 0; i < width * height; i++)
        map->pixels[i] = take(&at, WEAR_BYTES);
    return 1;
}
