/* The fonts that text can name: the built-in ones, the user's, and the fallback. */
#pragma once

#include "daemon/base/why.h"
#include "daemon/render/canvas.h"

struct glyph {
    struct bits bits; /* Valid until the next glyph is asked for. */
    int left, top;    /* Of the bits, from the pen on the baseline; top counts upward. */
    int advance;
};

struct stored_glyph {
    uint16_t code, offset;
    int8_t top;
    uint8_t height;
};

struct font {
    const char *name, *alias;
    int advance; /* Of a digit. */
    int ascent, descent, cap_height;
    const struct stored_glyph *glyphs; /* By code, for a built-in font. */
    size_t count;
    const uint8_t *bits;
    struct face *face; /* For a user's. */
};

extern const struct font builtin_fonts[]; /* Up to one with no name. */

struct fonts;

struct fonts *fonts_new(void);
void fonts_free(struct fonts *fonts);

/* `size` is in pixels, or 0 for the font's own. The name "fallback" serves missing glyphs. */
int fonts_add(struct fonts *fonts, const char *name, const char *path, int size, struct why *why);

/* By name or alias, in any case; NULL if there is none. */
const struct font *fonts_find(const struct fonts *fonts, const char *name);

/* Every font in turn, from index 0 until NULL. */
const struct font *fonts_at(const struct fonts *fonts, size_t index);

/* From the font, else from the fallback, else a box. */
struct glyph fonts_glyph(struct fonts *fonts, const struct font *font, uint32_t code);

/* The same without the bits, for measuring. */
struct glyph fonts_measure(struct fonts *fonts, const struct font *font, uint32_t code);
