#include "daemon/layout/figure.h"

#include "daemon/render/icons.h"
#include "daemon/render/qr.h"
#include "proto/base/alloc.h"
#include "proto/base/utf8.h"
#include "proto/picture_text.h"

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

static bool code_fits(int least, const struct surface *surface)
{
    return least > 0 && least <= MIN(surface->width, surface->height);
}

/* The code uses the margins too if that makes its modules larger: a phone needs every pixel. */
static struct box place_code(const struct node *cell, const struct surface *surface, bool has_words,
                             struct box *area)
{
    int least = qr_least_size(node_text(cell));

    if (has_words && !code_fits(least, surface))
        return (struct box){0};
    least = MAX(least, 1);

    int within = MIN(area->w, area->h), whole = MIN(surface->width, surface->height);
    int side = whole / least > within / least ? MAX(within, whole / least * least) : within;
    struct box square = take_room(area, side, side, has_words, area->w > area->h);

    square.x = CLAMP(square.x, 0, surface->width - side);
    square.y = CLAMP(square.y, 0, surface->height - side);
    return square;
}

/* The icon is drawn as a character, which gives the larger drawing. It is left out if the text
 * needs the room. */
static struct box place_icon(struct render *render, struct item *item, const char *glyph,
                             bool has_words, struct box *area)
{
    if (has_words && utf8_next(&(const char *){glyph}) < ICON_CODE) /* A value names no icon. */
        return (struct box){0};

    bool is_large = MIN(area->w, area->h) >= 2 * ICON_LARGE + 4 && MAX(area->w, area->h) >= ROOMY;
    int side = (is_large ? 2 : 1) * (ICON_LARGE + 2);
    bool is_wide = area->w > area->h && (area->w >= ROOMY || area->h < side + 3 * WORDS_HEIGHT);

    item->typeset = (struct typeset){sans_font(SANS_12, false), side - (is_large ? 5 : 3), side};
    item->text.scale = is_large ? 2 : 1;
    item->align = ALIGN_MIDDLE;

    struct pen pen = render_pen(render, item);
    int width =
        MAX(side, line_take(&pen, glyph, LIMIT_WIDTH, BREAK_NEVER).width - item->text.scale);
    struct box rest = *area, box = take_room(&rest, width, side, has_words, is_wide);

    if (has_words && (box_is_empty(rest) || rest.h < 2 * WORDS_HEIGHT))
        return (struct box){0};
    *area = rest;
    return box;
}

/* Takes the largest of its sizes that leaves most of the room to the text. */
static struct box place_picture(struct item *item, const char *text, bool has_words,
                                struct box *area, struct pool *pool)
{
    bool is_wide = area->w > area->h && (area->w >= ROOMY || area->h < 5 * WORDS_HEIGHT);
    int width = has_words && is_wide ? MIN(area->w * 2 / 5, area->w - GAP - WORDS_WIDTH) : area->w;
    int height = has_words && !is_wide ? MIN(area->h / 2, area->h - 3 * WORDS_HEIGHT) : area->h;
    struct canvas canvas;

    if (!picture_text_read(text, width, height, &canvas) || !canvas.width)
        return (struct box){0};
    *item = item_blank(ITEM_BITMAP);
    item->bitmap.data.at = pool_add(pool, xcalloc(1, canvas_packed_size(&canvas)));
    item->bitmap.data.count = canvas_pack(&canvas, item->bitmap.data.at);
    return take_room(area, canvas.width, canvas.height, has_words, is_wide);
}

bool figure_place(struct render *render, struct item *item, const struct node *line,
                  const struct surface *surface, bool has_words, struct box *area,
                  struct pool *pool)
{
    const char *text = node_text(line->first);
    struct box box;

    *item = line->first->item;
    if (line->item.role == ROLE_QR)
        box = place_code(line->first, surface, has_words, area);
    else if (line->item.role == ROLE_PICTURE)
        box = place_picture(item, text, has_words, area, pool);
    else
        box = place_icon(render, item, text, has_words, area);
    item->x = box.x;
    item->y = box.y;
    item->w = box.w;
    item->h = box.h;
    if (item->type == ITEM_QR)
        item->text.qr_size = box.h;
    return !box_is_empty(box);
}

bool figure_has_fault(const struct node *cell, const struct surface *surface, struct why *why)
{
    bool is_figure = cell->item.type == ITEM_QR ||
                     (cell->item.type == ITEM_TEXT && cell->item.role == ROLE_PICTURE);
    const char *text = is_figure ? node_text(cell) : "";
    struct canvas canvas;

    if (!*text || streq(text, "--")) /* The value is missing. */
        return false;
    if (cell->item.type == ITEM_QR && !code_fits(qr_least_size(text), surface))
        return why_set(why, true,
                       "the QR code is not shown: its text of %zu bytes is too long for this panel",
                       strlen(text));
    if (cell->item.type != ITEM_QR && !picture_text_read(text, 0, 0, &canvas))
        return why_set(why, true, "the picture is not shown: found \"%.*s\", but " PICTURE_HELP,
                       (int)utf8_prefix(text, 40), text);
    return false;
}
