#include "client/image/exif.h"

#include "client/image/formats.h"

enum { MARK_SIZE = 6, HEADER_SIZE = 8, ENTRY_SIZE = 12, TAG_ORIENTATION = 0x0112 };

static const struct orientation orientations[] = {
    [1] = {false, false, false}, [2] = {false, true, false}, [3] = {false, true, true},
    [4] = {false, false, true},  [5] = {true, false, false}, [6] = {true, true, false},
    [7] = {true, true, true},    [8] = {true, false, true},
};

/* The tag's value in the first directory of a TIFF structure, or 0. */
static uint32_t find_short(const uint8_t *tiff, size_t length, uint32_t tag)
{
    bool big_endian = tiff[0] == 'M';
    size_t at = read_uint(tiff + 4, 4, big_endian);

    if (at > length - 2)
        return 0;
    uint32_t entries = read_uint(tiff + at, 2, big_endian);
    for (at += 2; entries > 0 && length - at >= ENTRY_SIZE; entries--, at += ENTRY_SIZE)
        if (read_uint(tiff + at, 2, big_endian) == tag)
            return read_uint(tiff + at + 8, 2, big_endian);
    return 0;
}

bool exif_orientation(const uint8_t *exif, size_t length, struct orientation *orientation)
{
    size_t mark = length >= MARK_SIZE && memcmp(exif, "Exif\0", MARK_SIZE) == 0 ? MARK_SIZE : 0;

    if (length < mark + HEADER_SIZE || (exif[mark] != 'M' && exif[mark] != 'I'))
        return false;

    uint32_t value = find_short(exif + mark, length - mark, TAG_ORIENTATION);
    if (value < 1 || value >= COUNT(orientations))
        return false;
    *orientation = orientations[value];
    return true;
}
