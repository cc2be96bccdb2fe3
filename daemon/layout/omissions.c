#include "daemon/layout/omissions.h"

#include <stdlib.h>

#include "daemon/base/log.h"
#include "daemon/layout/draft.h"
#include "daemon/render/icons.h"
#include "daemon/render/prepare.h"
#include "proto/base/utf8.h"

enum { QUOTED_MOST = 60 }; /* Bytes. */

enum fate { FATE_MISSING, FATE_SHOWN, FATE_SCROLLS };

struct fates {
    uint8_t of_cell[NODES_MOST + 1];
};

static void find_fates(struct fates *fates, const struct pieces *pieces)
{
    *fates = (struct fates){0};
    for (size_t i = 0; i < pieces->count; i++) {
        const struct item *item = &pieces->at[i].item;

        fates->of_cell[item->typeset.cell] =
            TEXT_OF(item)->overflow == OVERFLOW_SCROLL ? FATE_SCROLLS : FATE_SHOWN;
    }
}

static enum fate fate_of(const struct fates *fates, const struct node *cell)
{
    enum fate fate = fates->of_cell[cell->item.typeset.cell];

    return fate == FATE_MISSING && !*node_text(cell) ? FATE_SHOWN : fate;
}

int omissions_count(const struct node *page, const struct pieces *pieces)
{
    struct fates fates;
    int count = 0;

    find_fates(&fates, pieces);
    for (const struct node *line = page->first; line; line = line->next)
        if (!line->item.optional && has_words(line))
            for (const struct node *cell = line->first; cell; cell = cell->next)
                count += fate_of(&fates, cell) == FATE_MISSING;
    return count;
}

/* Appends the cell's text on one line, with the names of its icons. */
static void quote(struct buffer *out, const struct node *cell, const struct facts *facts)
{
    struct buffer expanded = {0};

    if (cell->item.text.format)
        format_expand(cell->item.text.format, facts, &expanded);

    char *text =
        text_prepare(cell->item.text.format ? buffer_text(&expanded) : cell->item.text.string);
    const char *at = text;
    while (*at && at - text < QUOTED_MOST) {
        int code = utf8_next(&at);

        if (code >= ICON_CODE && code < ICON_CODE + icon_count())
            buffer_printf(out, "{icon %s}", icon_names[code - ICON_CODE]);
        else
            utf8_add(out, code == '\n' ? ' ' : code);
    }
    buffer_add_text(out, *at ? "..." : "");
    buffer_free(&expanded);
    free(text);
}

static void log_fate(const struct node *line, const struct fates *fates, enum fate fate,
                     const struct facts *facts)
{
    struct buffer text = {0};

    for (const struct node *cell = line->first; cell; cell = cell->next) {
        if (fate_of(fates, cell) != fate)
            continue;
        buffer_add_text(&text, text.length ? " | " : "");
        quote(&text, cell, facts);
    }
    if (text.length && fate == FATE_SCROLLS)
        log_info("\"%s\" scrolls, because it is too long for its line", text.data);
    else if (text.length)
        log_info("\"%s\" is left out, because %s", text.data,
                 line->item.optional ? "its line is marked \"maybe\" and there is too little room"
                                     : "the panel has no room for it");
    buffer_free(&text);
}

/* For a bar or a graph with no text. Its pieces carry the number of its line. */
static void log_gauge(const struct node *line, const struct fates *fates)
{
    if (fates->of_cell[line->item.typeset.cell] == FATE_MISSING)
        log_info(
            "a %s is left out, because its line is marked \"maybe\" and there is too little room",
            is_role(line, ROLE_BAR) ? "bar" : "graph");
}

void omissions_log(const struct node *page, const struct pieces *pieces)
{
    struct fates fates;

    find_fates(&fates, pieces);
    for (const struct node *line = page->first; line; line = line->next) {
        if (is_bare_gauge(line)) {
            log_gauge(line, &fates);
        } else if (has_words(line)) {
            log_fate(line, &fates, FATE_MISSING, pieces->render->facts);
            log_fate(line, &fates, FATE_SCROLLS, pieces->render->facts);
        }
    }
}
