#include "daemon/codec/request.h"

#include <stdlib.h>

static int read_topics(const struct field *field, const cJSON *json, void *request,
                       struct refusal *refusal)
{
    unsigned *topics = field_in(field, request);
    const cJSON *name;

    if (!cJSON_IsArray(json))
        return refuse_field(refusal, field->name, "%s must be a list", field->name);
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

// clang-format off
static const char *const commands[] = {
    "draw", "log", "set", "remove", "show", "next", "wake", "reset", "power", "display",
    "info", "status", "list", "values", "screenshot", "subscribe", NULL};
const char *const topic_names[] = {"frame", "screen", "panel", "button", NULL};

#define AT(member) offsetof(struct request, member)
#define IS(command) BIT(COMMAND_##command)
#define DRAWS (IS(DRAW) | IS(LOG))
#define CHANGES (IS(INFO) - 1)

static const struct field fields[] = {
    {"cmd",        &field_choice,  AT(command),    EVERY, EVERY, .choices = commands},
    {"id",         &field_json,    AT(id),         EVERY},
    {"wait",       &field_flag,    AT(wait),       CHANGES},
    {"screen",     &field_name,    AT(screen),     DRAWS | IS(REMOVE) | IS(SHOW), IS(SHOW)},
    {"priority",   &field_choice,  AT(priority),   DRAWS, .choices = priority_names},
    {"ttl",        &field_seconds, AT(ttl),        DRAWS | IS(SET)},
    {"wake",       &field_flag,    AT(wake),       DRAWS},
    {"append",     &field_flag,    AT(append),     IS(DRAW)},
    {"items",      &field_list,    AT(items),      IS(DRAW), IS(DRAW)},
    {"layouts",    &field_list,    AT(layouts),    IS(DRAW)},
    {"line",       &field_string,  AT(line),       IS(LOG), IS(LOG)},
    {"values",     &field_json,    AT(values),     IS(SET), IS(SET)},
    {"state",      &field_choice,  AT(state),      IS(POWER), IS(POWER), .choices = power_names},
    {"brightness", &field_whole,   AT(brightness), IS(DISPLAY), .most = 100},
    {"invert",     &field_flag,    AT(invert),     IS(DISPLAY)},
    {"events",     &field_topics,  AT(topics),     IS(SUBSCRIBE), .choices = topic_names},
    {0},
};
// clang-format on

int request_read(struct request *request, const cJSON *json, struct refusal *refusal)
{
    *request = (struct request){.priority = UNSET, .brightness = UNSET, .topics = EVERY};
    if (fields_read_variant(fields, json, request, refusal) < 0)
        return -1;
    request->has_invert = json_get(json, "invert");
    return fields_read(fields, request->command, json, request, refusal);
}

void request_clear(struct request *request)
{
    free(request->screen);
    free(request->line);
}

struct layout {
    int width, height;
    const cJSON *items;
};

/* Returns 1 if it suits the surface, which is NULL once another has. */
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

    bool suits = surface && layout.width <= surface->width && layout.height <= surface->height;
    return items_from_json(layout.items, suits ? surface : NULL, items, refusal) < 0 ? -1 : suits;
}

int request_items(const struct request *request, const struct surface *surface, struct items *items,
                  struct refusal *refusal)
{
    const cJSON *layout;
    size_t index = 0;

    cJSON_ArrayForEach (layout, request->layouts) {
        int suits = read_layout(layout, surface, items, refusal);

        if (suits < 0)
            return refuse_within(refusal, "layouts", index);
        surface = suits ? NULL : surface;
        index++;
    }
    return items_from_json(request->items, surface, items, refusal);
}
