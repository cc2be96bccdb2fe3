#include "daemon/layout/figure.h"

#include "daemon/render/icons.h"
#include "daemon/render/qr.h"

enum { GAP = 4, WORDS_WIDTH = 24, WORDS_HEIGHT = 8 }; /* The last two are the least that serve. */

/* Cuts a square off the left of a wide area or the top of another, and returns it. If too little is
 * left for words, it stands in the middle and nothing is left. */
static struct box carve(struct box *area, int side, bool has_words, bool is_wide)
{
    struct box square = {area->x + (area->w - side) / 2, area->y + (area->h - side) / 2, side,
                         side};

    if (has_words && is_wide && area->w - side - GAP >= WORDS_WIDTH) {
        square.x = area->x;
        area->x += side + GAP;
        area->w -= side + GAP;
    } else if (has_words && area->h - side - GAP / 2 >= WORDS_HEIGHT) {
        square.y = area->y;
        area->y += side + GAP / 2;
        area->h -= side + GAP / 2;
    } else {
        *area = (struct box){0};
    }
    return square;
}

/* It keeps to the margins unless its modules can be larger without: a phone needs every pixel. */
static struct box place_code(const struct node *cell, const struct surface *surface, bool has_words,
                             struct box *area)
{
    int least = MAX(qr_least_size(node_text(cell)), 1);
    int within = MIN(area->w, area->h), whole = MIN(surface->width, surface->height);
    int side = whole / least > within / least ? MAX(within, whole / least * least) : within;
    struct box square = carve(area, side, has_words, area->w > area->h);

    square.x = CLAMP(square.x, 0, surface->width - side);
    square.y = CLAMP(square.y, 0, surface->height - side);
    return square;
}

bool figure_place(struct item *item, const struct node *line, const struct surface *surface,
                  bool has_words, struct box *area)
{
    struct box square, rest = *area;

    *item = line->first->item;
    if (line->item.role == ROLE_QR) {
        square = place_code(line->first, surface, has_words, area);
    } else { /* A glyph, since those come in the larger drawing. */
        bool is_wide = area->w >= 80 && area->w > area->h;
        bool is_large = MIN(area->w, area->h) >= 2 * ICON_LARGE + 4 && MAX(area->w, area->h) >= 80;
        int side = (is_large ? 2 : 1) * (ICON_LARGE + 2);

        square = carve(&rest, side, has_words, is_wide);
        if (has_words && (box_is_empty(rest) || rest.h < 2 * WORDS_HEIGHT))
            return false;
        *area = rest;
        item->typeset =
            (struct typeset){sans_font(SANS_12, false), side - (is_large ? 5 : 3), side};
        item->scale = is_large ? 2 : 1;
        item->align = ALIGN_MIDDLE;
    }
    item->x = square.x;
    item->y = square.y;
    item->w = item->h = item->size = square.w;
    return true;
}
