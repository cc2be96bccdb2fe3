#include "daemon/render/fit.h"

#include <stdlib.h>

#include "daemon/render/table.h"
#include "proto/base/alloc.h"
#include "proto/base/utf8.h"

/* The sizes for an item in a fixed font, smallest first. */
static const struct {
    const char *font;
    int scale;
} fixed_sizes[] = {
    {"4x6", 1},   {"5x8", 1},  {"6x10", 1}, {"6x13", 1},  {"7x13", 1},  {"8x13", 1},  {"9x15", 1},
    {"10x20", 1}, {"6x13", 2}, {"bold", 2}, {"10x20", 2}, {"10x20", 3}, {"10x20", 4},
};

/* A pen for each size, smallest first. */
struct pens {
    int count;
    struct pen at[COUNT(fixed_sizes) + SCALE_MOST];
};

bool fit_next(struct fit_search *search)
{
    for (; search->pass < search->end; search->pass++, search->tried = 0) {
        search->size = search->pass->largest - search->tried++;
        if (search->size >= search->pass->smallest)
            return true;
    }
    return false;
}

static struct pens pens_to_try(const struct pen *pen, bool capped)
{
    bool is_sans = font_is_sans(pen->font), is_bold = is_sans && strstr(pen->font->name, "bold");
    struct pens pens = {0};

    for (size_t i = 0; i < (is_sans ? SANS_SIZES : COUNT(fixed_sizes)); i++) {
        struct pen other = *pen;

        other.font = is_sans ? sans_font(i, is_bold) : fonts_find(pen->fonts, fixed_sizes[i].font);
        other.scale = is_sans ? 1 : fixed_sizes[i].scale;
        if (!capped || (other.font->advance * other.scale <= pen->font->advance &&
                        other.font->ascent * other.scale <= pen->font->ascent))
            pens.at[pens.count++] = other;
    }
    for (int scale = 1; capped && scale <= pen->scale; scale++)
        pens.at[pens.count++] = (struct pen){pen->fonts, pen->font, scale, pen->meter};
    return pens;
}

/* Columns that do not fit in any size are folded into blocks of rows. */
static void draw_table(struct canvas *canvas, const char *text, const struct pens *pens,
                       struct text_box in)
{
    const struct fit_pass passes[] = {{pens->count - 1, 0, DAMAGE_NONE},
                                      {pens->count - 1, 0, DAMAGE_WRAPPED}};
    struct text_block block = {0};
    char *folded = NULL;

    for (struct fit_search search = FIT_SEARCH(passes); fit_next(&search);) {
        const struct pen *pen = &pens->at[search.size];
        int columns = in.box.w / (pen->font->advance * pen->scale);
        int lines = in.box.h / ((pen->font->ascent + pen->font->descent) * pen->scale) + 4;

        free(folded);
        folded = search.pass->damage ? table_fold(text, columns, lines) : NULL;
        block = (struct text_block){*pen, folded ? folded : text, BREAK_NEVER, .trimmed = true};
        if (text_measure(&block, in.box.w, in.box.h))
            break;
    }
    in.align = in.align == ALIGN_START ? ALIGN_START : ALIGN_BLOCK;
    text_draw_measured(canvas, &block, &in, true);
    free(folded);
}

/* The writer's own lines are kept whole, unless that takes the very smallest font. */
static void draw_prose(struct canvas *canvas, const char *text, const struct pens *pens,
                       struct text_box in)
{
    static const enum breaking breakings[] = {[DAMAGE_NONE] = BREAK_NEVER,
                                              [DAMAGE_WRAPPED] = BREAK_WORDS,
                                              [DAMAGE_CHOPPED] = BREAK_ANYWHERE};
    const struct fit_pass passes[] = {
        {strchr(text, '\n') ? pens->count - 1 : 0, 1, DAMAGE_NONE},
        {pens->count - 1, 0, DAMAGE_WRAPPED},
        {pens->count - 1, 0, DAMAGE_CHOPPED},
    };
    struct text_block block = {0};

    for (struct fit_search search = FIT_SEARCH(passes); fit_next(&search);) {
        block = (struct text_block){pens->at[search.size], text, breakings[search.pass->damage],
                                    .trimmed = true};
        if (text_measure(&block, in.box.w, in.box.h))
            break;
    }
    text_draw_measured(canvas, &block, &in, true);
}

void fit_draw(struct canvas *canvas, const char *text, const struct pen *pen, bool capped,
              const struct text_box *in)
{
    char *start = xstrndup(text, utf8_prefix(text, TABLE_MOST)); /* More than any panel shows. */
    bool is_table = table_is(start);
    struct pen largest = *pen;

    if (is_table && font_is_sans(pen->font)) /* Columns need letters of one width. */
        largest.font = pen->font->fixed_font;

    struct pens pens = pens_to_try(&largest, capped);
    (is_table ? draw_table : draw_prose)(canvas, start, &pens, *in);
    free(start);
}

bool fit_draw_heading(struct canvas *canvas, const char *text, struct fonts *fonts, int largest,
                      int smallest, struct box box)
{
    const struct fit_pass passes[] = {{largest, smallest, DAMAGE_WRAPPED}};

    for (struct fit_search search = FIT_SEARCH(passes); fit_next(&search);) {
        const struct font *font = fonts_sized(fonts, search.size, true);
        struct text_block block = {{fonts, font, 1}, text, BREAK_WORDS};
        bool fits = text_measure(&block, box.w, UNLIMITED_HEIGHT);
        int height = (block.extent.lines - 1) * (font->ascent + font->descent) +
                     MAX(block.first_above + block.last_below, font->cap_height + font->descent);

        if (fits && height <= box.h) {
            fit_draw(canvas, text, &block.pen, true,
                     &(struct text_box){box, ALIGN_MIDDLE, ALIGN_MIDDLE});
            return true;
        }
    }
    return false;
}
