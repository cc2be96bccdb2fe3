#include "daemon/layout/figure.h"

#include "daemon/render/icons.h"
#include "daemon/render/qr.h"

enum { GAP = 4, WORDS_WIDTH = 24, WORDS_HEIGHT = 8 }; /* Text needs at least this. */
enum { ROOMY = 80 };

/* Takes a box from the left of a wide area, or else from the top. If that leaves too little for
 * text, the box is centred and the area becomes empty. */
static struct box take_room(struct box *area, int w, int h, bool has_words, bool is_wide)
{
    struct box box = {area->x + (area->w - w) / 2, area->y + (area->h - h) / 2, w, h};

    if (has_words && is_wide && area->w - w - GAP >= WORDS_WIDTH) {
        box.x = area->x;
        area->x += w + GAP;
        area->w -= w + GAP;
    } else if (has_words && area->h - h - GAP / 2 >= WORDS_HEIGHT) {
        box.y = area->y;
        area->y += h + GAP / 2;
        area->h -= h + GAP / 2;
    } else {
        *area = (struct box){0};
    }
    return box;
}

/* The code uses the margins too if that makes its modules larger: a phone needs every pixel. */
static struct box place_code(const struct node *cell, const struct surface *surface, bool has_words,
                             struct box *area)
{
    int least = MAX(qr_least_size(node_text(cell)), 1);
    int within = MIN(area->w, area->h), whole = MIN(surface->width, surface->height);
    int side = whole / least > within / least ? MAX(within, whole / least * least) : within;
    struct box square = take_room(area, side, side, has_words, area->w > area->h);

    square.x = CLAMP(square.x, 0, surface->width - side);
    square.y = CLAMP(square.y, 0, surface->height - side);
    return square;
}

/* The icon is drawn as a character, which gives the larger drawing. It is left out if the text
 * needs the room. */
static struct box place_icon(struct render *render, struct item *item, bool has_words,
                             struct box *area)
{
    bool is_large = MIN(area->w, area->h) >= 2 * ICON_LARGE + 4 && MAX(area->w, area->h) >= ROOMY;
    int side = (is_large ? 2 : 1) * (ICON_LARGE + 2);
    bool is_wide = area->w > area->h && (area->w >= ROOMY || area->h < side + 3 * WORDS_HEIGHT);

    item->typeset = (struct typeset){sans_font(SANS_12, false), side - (is_large ? 5 : 3), side};
    item->text.scale = is_large ? 2 : 1;
    item->align = ALIGN_MIDDLE;

    struct pen pen = render_pen(render, item);
    int width = MAX(side, line_take(&pen, item->text.string, LIMIT_WIDTH, BREAK_NEVER).width -
                              item->text.scale);
    struct box rest = *area, box = take_room(&rest, width, side, has_words, is_wide);

    if (has_words && (box_is_empty(rest) || rest.h < 2 * WORDS_HEIGHT))
        return (struct box){0};
    *area = rest;
    return box;
}

bool figure_place(struct render *render, struct item *item, const struct node *line,
                  const struct surface *surface, bool has_words, struct box *area)
{
    *item = line->first->item;

    struct box box = line->item.role == ROLE_QR ? place_code(line->first, surface, has_words, area)
                                                : place_icon(render, item, has_words, area);
    item->x = box.x;
    item->y = box.y;
    item->w = box.w;
    item->h = item->text.qr_size = box.h;
    return !box_is_empty(box);
}
