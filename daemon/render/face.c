#include "daemon/render/face.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include <ft2build.h>
#include FT_FREETYPE_H

#include "proto/base/alloc.h"
#include "proto/base/library.h"

#define LIBRARY "libfreetype.so.6"

enum { DEFAULT_SIZE = 16, PAGE_CODES = 256, PAGES = 0x110000 / PAGE_CODES, GLYPH_MOST = 1024 };
enum { DRAWN_SLOTS = 1024, DRAWN_BYTES_MOST = 512 };

/* Loaded on first use. With its own libraries it would be a third of the daemon's size, and most
 * users need no font file. */
/* clang-format off */
#define FUNCTIONS(X) \
    X(FT_Init_FreeType) X(FT_Done_FreeType) X(FT_New_Face) X(FT_Set_Pixel_Sizes) \
    X(FT_Select_Size) X(FT_Get_Char_Index) X(FT_Load_Glyph)
/* clang-format on */

LIBRARY_DECLARE(FUNCTIONS);

struct measure {
    bool known;
    int16_t advance, top, height;
};

/* Rendering a glyph takes a hundred times as long as stamping it. */
struct drawn {
    uint32_t code;
    struct glyph glyph; /* It owns the bits. */
};

struct face {
    FT_Library library;
    FT_Face face;
    struct measure *pages[PAGES]; /* So that a long text loads each glyph only once. */
    struct drawn drawn[DRAWN_SLOTS];
};

/* A bitmap font has only the sizes that it has, so it gets the nearest. */
static bool set_size(FT_Face face, int size)
{
    int nearest = 0;

    if (FT_IS_SCALABLE(face))
        return lib.FT_Set_Pixel_Sizes(face, 0, size ? size : DEFAULT_SIZE) == 0;
    for (int i = 1; size && i < face->num_fixed_sizes; i++)
        if (abs(face->available_sizes[i].height - size) <
            abs(face->available_sizes[nearest].height - size))
            nearest = i;
    return lib.FT_Select_Size(face, nearest) == 0;
}

struct face *face_open(const char *path, int size, int *ascent, int *descent, struct why *why)
{
    if (access(path, R_OK) < 0) {
        why_set(why, 0, "cannot read %s: %s", path, strerror(errno));
        return NULL;
    }
    if (!library_load(LIBRARY, symbols, COUNT(symbols))) {
        why_set(why, 0, "cannot use %s: FreeType (" LIBRARY ") is not installed", path);
        return NULL;
    }

    struct face *face = xcalloc(1, sizeof *face);
    if (lib.FT_Init_FreeType(&face->library) ||
        lib.FT_New_Face(face->library, path, 0, &face->face) || !set_size(face->face, size)) {
        why_set(why, 0, "%s is not a font that FreeType can read", path);
        face_close(face);
        return NULL;
    }
    *ascent = CLAMP(face->face->size->metrics.ascender / 64, 1, GLYPH_MOST);
    *descent = CLAMP(-face->face->size->metrics.descender / 64, 0, GLYPH_MOST);
    return face;
}

void face_close(struct face *face)
{
    if (!face)
        return;
    if (face->library)
        lib.FT_Done_FreeType(face->library);
    for (int i = 0; i < PAGES; i++)
        free(face->pages[i]);
    for (int i = 0; i < DRAWN_SLOTS; i++)
        free((void *)face->drawn[i].glyph.bits.data);
    free(face);
}

static bool load(struct face *face, uint32_t code, bool with_bits, struct glyph *glyph)
{
    FT_UInt index = lib.FT_Get_Char_Index(face->face, code);
    FT_GlyphSlot slot = face->face->glyph;
    FT_Int32 flags = FT_LOAD_TARGET_MONO | FT_LOAD_MONOCHROME | (with_bits ? FT_LOAD_RENDER : 0);

    if (!index || lib.FT_Load_Glyph(face->face, index, flags) || slot->bitmap.rows > GLYPH_MOST ||
        slot->bitmap.width > GLYPH_MOST)
        return false;

    bool usable = slot->bitmap.pixel_mode == FT_PIXEL_MODE_MONO && slot->bitmap.pitch > 0;
    *glyph = (struct glyph){
        .bits = {slot->bitmap.buffer, slot->bitmap.width, usable ? slot->bitmap.rows : 0,
                 slot->bitmap.pitch},
        .left = CLAMP(slot->bitmap_left, -GLYPH_MOST, GLYPH_MOST),
        .top = CLAMP(slot->bitmap_top, -GLYPH_MOST, GLYPH_MOST),
        .advance = CLAMP((slot->advance.x + 32) / 64, 0, GLYPH_MOST),
    };
    return true;
}

static bool measure(struct face *face, uint32_t code, struct glyph *glyph)
{
    struct measure **page = &face->pages[code / PAGE_CODES];
    struct measure *known = *page ? &(*page)[code % PAGE_CODES] : NULL;

    if (known && known->known) {
        *glyph = (struct glyph){
            .bits.height = known->height, .top = known->top, .advance = known->advance};
        return true;
    }
    if (!load(face, code, false, glyph))
        return false;
    *page = *page ? *page : xcalloc(PAGE_CODES, sizeof **page);
    (*page)[code % PAGE_CODES] =
        (struct measure){true, glyph->advance, glyph->top, glyph->bits.height};
    return true;
}

static bool draw(struct face *face, uint32_t code, struct glyph *glyph)
{
    struct drawn *slot = &face->drawn[code % DRAWN_SLOTS];

    if (slot->code == code) {
        *glyph = slot->glyph;
        return true;
    }
    if (!load(face, code, true, glyph))
        return false;

    size_t size = (size_t)glyph->bits.height * glyph->bits.stride;
    if (size && size <= DRAWN_BYTES_MOST) {
        void *bits = xrealloc((void *)slot->glyph.bits.data, size, 1);

        *slot = (struct drawn){code, *glyph};
        slot->glyph.bits.data = memcpy(bits, glyph->bits.data, size);
    }
    return true;
}

bool face_glyph(struct face *face, uint32_t code, bool with_bits, struct glyph *glyph)
{
    return (with_bits ? draw : measure)(face, code, glyph);
}
