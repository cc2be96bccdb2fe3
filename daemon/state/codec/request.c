#include "daemon/state/codec/request.h"

#include <stdlib.h>

#include "daemon/state/codec/page_json.h"
#include "proto/base/alloc.h"

static int read_topics(const struct field *field, const cJSON *json, void *request,
                       struct refusal *refusal)
{
    unsigned *topics = field_in(field, request);
    const cJSON *name;

    if (!cJSON_IsArray(json))
        return refuse_json(refusal, field->name, json, "%s must be a list in [ ]", field->name);
    *topics = 0;
    cJSON_ArrayForEach (name, json) {
        int topic = find_choice(field, name, refusal);

        if (topic < 0)
            return -1;
        *topics |= BIT(topic);
    }
    return 0;
}

static const struct field_kind field_topics = {read_topics};

const char *const topic_names[] = {"frame", "screen", "panel", "button", NULL};

#define AT(member) offsetof(struct request, member)

// clang-format off
static const struct field fields[REQUEST_FIELDS + 1] = {
    [FIELD_CMD]        = {"cmd",        &field_json,    AT(cmd)},
    [FIELD_ID]         = {"id",         &field_json,    AT(id)},
    [FIELD_WAIT]       = {"wait",       &field_flag,    AT(wait)},
    [FIELD_SCREEN]     = {"screen",     &field_name,    AT(screen)},
    [FIELD_PRIORITY]   = {"priority",   &field_choice,  AT(priority), .choices = priority_names},
    [FIELD_TTL]        = {"ttl",        &field_seconds, AT(ttl)},
    [FIELD_KEEP]       = {"keep",       &field_flag,    AT(keep)},
    [FIELD_WAKE]       = {"wake",       &field_flag,    AT(wake)},
    [FIELD_HOLD]       = {"hold",       &field_flag,    AT(hold)},
    [FIELD_BUTTONS]    = {"buttons",    &field_flag,    AT(buttons)},
    [FIELD_APPEND]     = {"append",     &field_flag,    AT(append)},
    [FIELD_ITEMS]      = {"items",      &field_list,    AT(items)},
    [FIELD_LAYOUTS]    = {"layouts",    &field_list,    AT(layouts)},
    [FIELD_LINE]       = {"line",       &field_string,  AT(line)},
    [FIELD_VALUES]     = {"values",     &field_json,    AT(values)},
    [FIELD_REMOVE]     = {"remove",     &field_list,    AT(remove)},
    [FIELD_ONLY]       = {"only",       &field_string,  AT(only)},
    [FIELD_PARTIAL]    = {"partial",    &field_flag,    AT(partial)},
    [FIELD_REASON]     = {"reason",     &field_string,  AT(reason)},
    [FIELD_TEXT]       = {"text",       &field_string,  AT(text)},
    [FIELD_CHOICES]    = {"choices",    &field_list,    AT(choices)},
    [FIELD_NAME]       = {"name",       &field_name,    AT(name)},
    [FIELD_PRESS]      = {"press",      &field_choice,  AT(press), .choices = press_names},
    [FIELD_STATE]      = {"state",      &field_choice,  AT(state), .choices = power_names},
    [FIELD_BRIGHTNESS] = {"brightness", &field_whole,   AT(brightness), .most = 100},
    [FIELD_INVERT]     = {"invert",     &field_flag,    AT(invert)},
    [FIELD_EVENTS]     = {"events",     &field_topics,  AT(topics), .choices = topic_names},
    [FIELD_RESET]      = {"reset",      &field_flag,    AT(reset)},
    [FIELD_COMMANDS]   = {"commands",   &field_json,    AT(commands)},
    [FIELD_SOURCE]     = {"source",     &field_name,    AT(source)},
};
// clang-format on

int request_read(struct request *request, struct form form, const cJSON *json,
                 struct refusal *refusal)
{
    unsigned takes = HAS(CMD) | HAS(ID) | form.needs | form.takes;
    struct field taken[REQUEST_FIELDS + 1], *end = taken;

    for (int i = 0; i < REQUEST_FIELDS; i++) {
        if (takes & BIT(i)) {
            *end = fields[i];
            end->allowed = EVERY;
            end++->needed = form.needs & BIT(i) ? EVERY : 0;
        }
    }
    end->name = NULL;
    *request = (struct request){.priority = UNSET, .brightness = UNSET, .topics = EVERY};
    request->has_invert = json_get(json, "invert");
    return fields_read(taken, 0, json, request, refusal);
}

void request_clear(struct request *request)
{
    free(request->screen);
    free(request->name);
    free(request->line);
    free(request->only);
    free(request->reason);
    free(request->text);
    free(request->source);
}

struct layout {
    int width, height;
    const cJSON *items;
};

/* Returns 1 if the layout fits the surface, 0 if not, or -1. `surface` is NULL once an earlier
 * layout has fitted. */
static int read_layout(const cJSON *json, const struct surface *surface, struct items *items,
                       struct refusal *refusal)
{
    static const struct field form[] = {
        {"width", &field_whole, offsetof(struct layout, width), EVERY, .most = LIMIT_COORDINATE},
        {"height", &field_whole, offsetof(struct layout, height), EVERY, .most = LIMIT_COORDINATE},
        {"items", &field_list, offsetof(struct layout, items), EVERY, EVERY},
        {0},
    };
    struct layout layout = {0};

    if (fields_read(form, 0, json, &layout, refusal) < 0)
        return -1;

    bool fits = surface && layout.width <= surface->width && layout.height <= surface->height;
    return items_from_json(layout.items, fits ? surface : NULL, items, refusal) < 0 ? -1 : fits;
}

static int read_page(const struct request *request, const struct surface *surface,
                     struct items *items, struct refusal *refusal)
{
    static const struct field own = {"values", &field_page_values,
                                     offsetof(struct item, text.page_values)};
    struct item *page = item_new(ITEM_PAGE);
    int qr_codes = 0;

    page->text.string = xstrdup(request->text);
    if ((request->values && field_page_values.read(&own, request->values, page, refusal) < 0) ||
        page_from_json(page, request->values, refusal) < 0 ||
        item_check_for_panel(page, surface, &qr_codes, refusal) < 0) {
        item_free(page);
        return -1;
    }
    items_put(items, page);
    return 0;
}

static int count_pages(const cJSON *items)
{
    const cJSON *item;
    int count = 0;

    cJSON_ArrayForEach (item, items) {
        const char *type = cJSON_GetStringValue(json_get(item, "type"));

        count += type && streq(type, "page");
    }
    return count;
}

/* With its own values, a short page can expand to much text, which is expensive to read. */
static int check_pages(const struct request *request, struct refusal *refusal)
{
    const cJSON *layout;
    int count = count_pages(request->items);

    cJSON_ArrayForEach (layout, request->layouts)
        count += count_pages(json_get(layout, "items"));
    return count > LIMIT_PAGES ? refuse(refusal, "limit", "items",
                                        "a request can have at most %d pages", LIMIT_PAGES)
                               : 0;
}

int request_items(const struct request *request, const struct surface *surface, struct items *items,
                  struct refusal *refusal)
{
    const cJSON *layout;
    size_t index = 0;

    if (request->text)
        return read_page(request, surface, items, refusal);
    if (check_pages(request, refusal) < 0)
        return -1;
    cJSON_ArrayForEach (layout, request->layouts) {
        int fits = read_layout(layout, surface, items, refusal);

        if (fits < 0)
            return refuse_within(refusal, "layouts", index);
        surface = fits ? NULL : surface;
        index++;
    }
    return items_from_json(request->items, surface, items, refusal);
}
