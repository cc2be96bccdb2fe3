#include "daemon/service/wake_lines.h"

#include "daemon/layout/item_names.h"
#include "daemon/layout/resolve.h"
#include "daemon/metrics/metrics.h"
#include "proto/base/crc.h"

#define METRICS_TAKE (5 * SECOND) /* A metric that is still missing then does not exist. */

enum { MARK_UNKNOWN, MARK_QUIET, MARK_OF_TEXT }; /* The last is a bit, beside a checksum. */

struct wake_names {
    const struct display *display;
    bool awaits_metrics, is_unread;
    int count, present;
};

static void note_name(void *context, const char *name)
{
    struct wake_names *names = context;
    const struct facts *facts = &names->display->scene->facts;
    bool is_present = facts_find(facts, name);

    names->count++;
    names->present += is_present;
    names->is_unread |= !is_present && (sources_is_unread(&names->display->sources, name) ||
                                        (names->awaits_metrics && metrics_readers_for(name) &&
                                         !values_find(&facts->metrics, name)));
}

/* A value's first reading after a start or a reload is no news. Nor is a text that has gone. */
static uint32_t mark_of(const struct item *page, const struct item *line, struct wake_names names)
{
    const struct facts *facts = &names.display->scene->facts;
    struct item conditions = {ITEM_PAGE, .when = page->when, .unless = page->unless};
    struct buffer text = {0};

    item_visit_names(&conditions, note_name, &names);
    item_visit_names(line, note_name, &names);
    if (names.is_unread)
        return MARK_UNKNOWN;
    if (!item_is_shown(page, facts) || !item_is_shown(line, facts))
        return MARK_QUIET;
    names.count = names.present = 0;
    for (size_t i = 0; i < line->children.count; i++) {
        const struct item *cell = item_child(line, i);

        item_visit_names(cell, note_name, &names);
        if (cell->text.format)
            format_expand(cell->text.format, facts, &text);
        else
            buffer_add_text(&text, cell->text.string);
    }

    bool is_gone =
        (names.count && !names.present) || !buffer_text(&text)[strspn(buffer_text(&text), " ")];
    uint32_t mark = is_gone ? MARK_QUIET : crc_of(text.data, text.length) | MARK_OF_TEXT;
    buffer_free(&text);
    return mark;
}

static bool has_news(struct screen *screen, struct wake_names names)
{
    const struct item *page = screen->items.count ? screen->items.at[0] : NULL;
    size_t count = page && page->wakes ? page->wakes->children.count : 0;
    bool found = false;

    for (size_t i = 0; i < WAKE_LINES_MOST; i++) {
        uint32_t *last = &screen->wake_marks[i];
        uint32_t mark = i < count ? mark_of(page, item_child(page->wakes, i), names) : MARK_UNKNOWN;

        found |= mark & MARK_OF_TEXT && *last != MARK_UNKNOWN && *last != mark;
        *last = mark;
    }
    return found;
}

void wake_lines_check(struct display *display, usec_t now)
{
    struct wake_names names = {display, now < display->configured + METRICS_TAKE};
    struct screen *caller = NULL;

    for (struct screen *at = display->scene->screens; at && display->is_restored; at = at->next)
        caller = has_news(at, names) ? at : caller;
    if (!caller)
        return;
    caller->absent = false; /* The scene may not have seen its condition turn true yet. */
    scene_bring(display->scene, caller, now);
    care_note_call(&display->director->care, now);
}
