#include "daemon/render/font.h"

#include <stdlib.h>
#include <strings.h>
#include <utf8proc.h>

#include "daemon/render/face.h"
#include "daemon/render/icons.h"
#include "proto/base/alloc.h"

enum { BOX_MOST = 32 };

/* Where distributions put GNU Unifont. Emoji are in a second file, with all past U+FFFF. */
static const char *const unifonts[][2] = {
    {"/usr/share/fonts/opentype/unifont/unifont", ".otf"},
    {"/usr/share/fonts/truetype/unifont/unifont", ".ttf"},
    {"/usr/share/fonts/unifont/unifont", ".otf"},
    {"/usr/share/fonts/misc/unifont", ".otf"},
    {"/usr/share/fonts/X11/misc/unifont", ".pcf.gz"},
};

/* It is large, so it is opened only when a glyph is missing. */
struct unifont {
    struct face *face;
    bool tried;
};

struct fonts {
    struct font *user;
    size_t count;
    struct unifont lower, upper;
    uint8_t box[BOX_MOST][BOX_MOST / 8];
    struct canvas scratch;
};

struct fonts *fonts_new(void)
{
    return xcalloc(1, sizeof(struct fonts));
}

void fonts_free(struct fonts *fonts)
{
    if (!fonts)
        return;
    for (size_t i = 0; i < fonts->count; i++) {
        free((char *)fonts->user[i].name);
        face_close(fonts->user[i].face);
    }
    face_close(fonts->lower.face);
    face_close(fonts->upper.face);
    free(fonts->user);
    free(fonts);
}

int fonts_add(struct fonts *fonts, const char *name, const char *path, int size, struct why *why)
{
    struct font font = {.alias = ""};
    struct glyph sample;

    font.face = face_open(path, size, &font.ascent, &font.descent, why);
    if (!font.face)
        return -1;
    font.name = xstrdup(name);
    font.cap_height = face_glyph(font.face, 'H', false, &sample) ? sample.top : font.ascent * 3 / 4;
    font.advance = face_glyph(font.face, '0', false, &sample) ? sample.advance : font.ascent / 2;
    font.advance = MAX(font.advance, 1);
    fonts->user = xrealloc(fonts->user, fonts->count + 1, sizeof font);
    fonts->user[fonts->count++] = font;
    return 0;
}

/* The user's fonts come first, so that they can replace built-in ones. */
const struct font *fonts_at(const struct fonts *fonts, size_t index)
{
    if (index < fonts->count)
        return &fonts->user[index];
    return builtin_fonts[index - fonts->count].name ? &builtin_fonts[index - fonts->count] : NULL;
}

const struct font *fonts_find(const struct fonts *fonts, const char *name)
{
    const struct font *font;

    for (size_t i = 0; (font = fonts_at(fonts, i)); i++)
        if (!strcasecmp(font->name, name) || (name[0] && !strcasecmp(font->alias, name)))
            break;
    return font;
}

const struct font *fonts_sized(const struct fonts *fonts, int size, bool bold)
{
    if (size <= TINY)
        return fonts_find(fonts, "4x6");
    return sans_font(size, bold && size > SANS_8); /* Smaller bold letters run together. */
}

static int compare_code(const void *code, const void *glyph)
{
    return (int)*(const uint32_t *)code - ((const struct stored_glyph *)glyph)->code;
}

static bool find_stored(const struct font *font, uint32_t code, struct glyph *glyph)
{
    const struct stored_glyph *stored =
        code >= ' ' && code <= '~'
            ? &font->glyphs[code - ' ']
            : bsearch(&code, font->glyphs, font->count, sizeof *stored, compare_code);

    if (stored)
        *glyph = (struct glyph){
            .bits = {font->bits + stored->offset, stored->width, stored->height,
                     bits_stride(stored->width)},
            .left = stored->left,
            .top = stored->top,
            .advance = stored->advance,
        };
    return stored;
}

static struct face *open_unifont(struct unifont *unifont, const char *variant)
{
    struct why ignored;
    int ascent, descent;

    for (size_t i = 0; i < COUNT(unifonts) && !unifont->tried && !unifont->face; i++) {
        char *path = xasprintf("%s%s%s", unifonts[i][0], variant, unifonts[i][1]);

        unifont->face = face_open(path, 16, &ascent, &descent, &ignored);
        free(path);
    }
    unifont->tried = true;
    return unifont->face;
}

static struct face *fallback(struct fonts *fonts)
{
    for (size_t i = 0; i < fonts->count; i++)
        if (streq(fonts->user[i].name, "fallback"))
            return fonts->user[i].face;
    return open_unifont(&fonts->lower, "");
}

static bool find_fallback(struct fonts *fonts, uint32_t code, bool with_bits, struct glyph *glyph)
{
    struct face *face = fallback(fonts);

    if (face && face_glyph(face, code, with_bits, glyph))
        return true;
    face = code > 0xFFFF ? open_unifont(&fonts->upper, "_upper") : NULL;
    return face && face_glyph(face, code, with_bits, glyph);
}

/* The icon is centred on the capital letters. */
static struct glyph icon_glyph(struct fonts *fonts, const struct font *font, int index)
{
    struct canvas *scratch = &fonts->scratch;
    int zoom = MAX(font->zoom, 1);

    canvas_init(scratch, 4 * ICON_SMALL, 3 * ICON_SMALL);
    if (font->cap_height > ICON_SMALL)
        icon_draw_large(scratch, index, zoom);
    else
        icon_draw(scratch, index, 0, 0, 1);

    struct box ink = canvas_extent(scratch);
    return (struct glyph){
        .bits = {scratch->rows[ink.y], ink.x + ink.w, ink.h, sizeof scratch->rows[0]},
        .left = -ink.x,
        .top = MIN(font->cap_height + MAX(ink.h - font->cap_height - font->descent, 0),
                   (font->cap_height + ink.h + 1) / 2),
        .advance = ink.w + zoom,
    };
}

static struct glyph missing_box(struct fonts *fonts, const struct font *font)
{
    int width = CLAMP(font->advance - 1, 3, BOX_MOST),
        height = CLAMP(font->cap_height, 3, BOX_MOST);
    uint32_t full = UINT32_MAX << (BOX_MOST - width), sides = 1u << 31 | 1u << (BOX_MOST - width);

    for (int y = 0; y < height; y++)
        for (int byte = 0; byte < BOX_MOST / 8; byte++)
            fonts->box[y][byte] = (y == 0 || y == height - 1 ? full : sides) >> (24 - 8 * byte);
    return (struct glyph){.bits = {(const uint8_t *)fonts->box, width, height, BOX_MOST / 8},
                          .top = height,
                          .advance = width + 1};
}

static int row_difference(const struct canvas *canvas, int y)
{
    int bits = 0;

    for (int byte = 0; byte < canvas_stride(canvas); byte++)
        bits += __builtin_popcount(canvas->rows[y][byte] ^ canvas->rows[y + 1][byte]);
    return bits;
}

/* Merges the two rows that differ least. That shortens upright strokes, while scaling would blur
 * strokes into each other. */
static void merge_two_rows(struct canvas *canvas)
{
    int best = 0;

    for (int y = 1; y < canvas->height - 1; y++)
        if (row_difference(canvas, y) < row_difference(canvas, best))
            best = y;
    for (int byte = 0; byte < canvas_stride(canvas); byte++)
        canvas->rows[best + 1][byte] |= canvas->rows[best][byte];
    memmove(canvas->rows[best], canvas->rows[best + 1],
            (--canvas->height - best) * sizeof canvas->rows[0]);
}

/* Adapts a glyph from another font to a line of sans: it is enlarged with the line, and loses rows
 * if it is too tall. The bits go to `scratch`. With NULL, it only measures. */
static struct glyph adapt_to_sans(struct glyph glyph, const struct font *sans,
                                  struct canvas *scratch)
{
    int zoom = sans->zoom, width = MIN(glyph.bits.width * zoom, LIMIT_WIDTH);
    int height = MIN(glyph.bits.height * zoom, sans->ascent + sans->descent);
    struct glyph fitted = {
        .bits = {NULL, width, height, sizeof scratch->rows[0]},
        .left = glyph.left * zoom,
        .top = CLAMP(glyph.top * zoom, height - sans->descent, sans->ascent),
        .advance = glyph.advance * zoom,
    };

    if (!scratch)
        return fitted;
    canvas_init(scratch, width, MIN(glyph.bits.height * zoom, LIMIT_HEIGHT));
    canvas_stamp(scratch, glyph.bits, 0, 0, zoom, canvas_box(scratch));
    while (scratch->height > height)
        merge_two_rows(scratch);
    fitted.bits.data = (const uint8_t *)scratch->rows;
    return fitted;
}

/* No font has a tick or a cross that fits a line of sans, so icons stand in for them. */
static uint32_t with_icon_for_mark(uint32_t code)
{
    const char *name = code == 0x2713 || code == 0x2714   ? "check"
                       : code >= 0x2715 && code <= 0x2718 ? "error"
                                                          : NULL;

    for (int i = 0; name && icon_names[i]; i++)
        if (streq(icon_names[i], name))
            return ICON_CODE + i;
    return code;
}

static struct glyph find(struct fonts *fonts, const struct font *font, uint32_t code,
                         bool with_bits)
{
    struct glyph glyph;

    if (font->face ? face_glyph(font->face, code, with_bits, &glyph)
                   : find_stored(font, code, &glyph))
        return glyph;
    if (utf8proc_category(code) == UTF8PROC_CATEGORY_ZS)
        return (struct glyph){.advance = font->advance};
    code = font_is_sans(font) ? with_icon_for_mark(code) : code;
    if (code >= ICON_CODE && (int)code < ICON_CODE + icon_count())
        return icon_glyph(fonts, font, code - ICON_CODE);
    if ((font_is_sans(font) && find_stored(font->fixed_font, code, &glyph)) ||
        find_fallback(fonts, code, with_bits, &glyph))
        return font_is_sans(font) ? adapt_to_sans(glyph, font, with_bits ? &fonts->scratch : NULL)
                                  : glyph;
    /* A lost accent is better than a box in the middle of a word. */
    return utf8proc_category(code) == UTF8PROC_CATEGORY_MN ? (struct glyph){0}
                                                           : missing_box(fonts, font);
}

struct glyph fonts_glyph(struct fonts *fonts, const struct font *font, uint32_t code)
{
    return find(fonts, font, code, true);
}

struct glyph fonts_measure(struct fonts *fonts, const struct font *font, uint32_t code)
{
    return find(fonts, font, code, false);
}
