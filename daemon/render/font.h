/* The fonts that text can name: the built-in ones, the user's, and the fallback. */
#pragma once

#include "daemon/base/why.h"
#include "proto/canvas.h"

struct glyph {
    struct bits bits; /* Valid until the next glyph is asked for. */
    int left,
        top; /* The position of the bits, from the pen on the baseline. `top` counts upward. */
    int advance;
};

struct stored_glyph {
    uint16_t code, offset;
    int8_t left, top;
    uint8_t width, height, advance;
};

struct font {
    const char *name, *alias;
    int advance; /* Of a digit. */
    int ascent, descent, cap_height;
    const struct stored_glyph *glyphs; /* By code, for a built-in font. */
    size_t count;
    const uint8_t *bits;
    const struct font *fixed_font; /* For sans: the fixed font that has the characters it lacks, */
    int zoom;                      /* and how many times those are enlarged. */
    struct face *face;             /* For a font from the configuration. */
};

extern const struct font builtin_fonts[]; /* Up to one with no name. */

enum { TINY = -1 }; /* A size below those of sans, for the narrowest panels. */
enum sans_size { SANS_8, SANS_10, SANS_12, SANS_14, SANS_18, SANS_24, SANS_34, SANS_SIZES };

extern const struct font *const sans_fonts; /* The regular and the bold font of each size. */

static inline const struct font *sans_font(enum sans_size size, bool bold)
{
    return &sans_fonts[2 * size + bold];
}

struct fonts;

struct fonts *fonts_new(void);
void fonts_free(struct fonts *fonts);

/* `size` is in pixels, or 0 for the font's own. The name "fallback" serves missing glyphs. */
int fonts_add(struct fonts *fonts, const char *name, const char *path, int size, struct why *why);

/* By name or alias, in any case; NULL if there is none. */
const struct font *fonts_find(const struct fonts *fonts, const char *name);

/* Sans of that size, or the 4x6 font for TINY. */
const struct font *fonts_sized(const struct fonts *fonts, int size, bool bold);

static inline bool font_is_sans(const struct font *font)
{
    return font->fixed_font;
}

/* Every font in turn, from index 0 until NULL. */
const struct font *fonts_at(const struct fonts *fonts, size_t index);

/* Looks in the font, its fixed_font and the fallback, in that order. If none has the character, the
 * glyph is a box. */
struct glyph fonts_glyph(struct fonts *fonts, const struct font *font, uint32_t code);

/* The same without the bits, for measuring. */
struct glyph fonts_measure(struct fonts *fonts, const struct font *font, uint32_t code);
