#include <stdlib.h>

#include "daemon/base/notice.h"
#include "daemon/render/icons.h"
#include "daemon/service/input/keypad.h"
#include "daemon/service/review.h"
#include "daemon/service/server/call.h"
#include "proto/base64.h"

void report_picture(cJSON *object, const struct display *display)
{
    const struct canvas *picture = &display->picture;
    uint8_t bytes[sizeof picture->rows];
    char *data = base64_encode(bytes, canvas_pack(picture, bytes));

    cJSON_AddNumberToObject(object, "width", picture->width);
    cJSON_AddNumberToObject(object, "height", picture->height);
    cJSON_AddStringToObject(object, "data", data);
    free(data);
}

void report_panel(cJSON *object, const struct display *display)
{
    cJSON_AddStringToObject(object, "panel", display_state(display));
    cJSON_AddStringToObject(object, "reason", display_reason(display));
}

void report_front(cJSON *object, const struct display *display)
{
    const struct screen *front = display->scene->front;

    cJSON_AddItemToObject(object, "screen",
                          front ? cJSON_CreateString(front->name) : cJSON_CreateNull());
}

static void add_text(void *list, const char *text)
{
    cJSON_AddItemToArray(list, cJSON_CreateString(text));
}

static void add_fonts(cJSON *list, const struct fonts *fonts)
{
    const struct font *font;

    for (size_t i = 0; (font = fonts_at(fonts, i)); i++) {
        if (fonts_find(fonts, font->name) == font)
            add_text(list, font->name);
        if (fonts_find(fonts, font->alias) == font)
            add_text(list, font->alias);
    }
}

static void add_limits(cJSON *object)
{
    static const struct {
        const char *name;
        int value;
    } limits[] = {
        {"line", LIMIT_LINE},
        {"depth", LIMIT_DEPTH},
        {"screens", LIMIT_SCREENS},
        {"values", LIMIT_VALUES},
        {"held", LIMIT_HELD},
        {"clients", LIMIT_CLIENTS},
        {"coordinate", LIMIT_COORDINATE},
        {"name", LIMIT_NAME},
        {"value_text", LIMIT_VALUE_TEXT},
        {"qr_codes", LIMIT_QR_CODES},
        {"page", LIMIT_PAGE},
        {"page_lines", LIMIT_PAGE_LINES},
        {"children", LIMIT_CHILDREN},
        {"question", LIMIT_QUESTION},
        {"choices", LIMIT_CHOICES},
    };

    for (size_t i = 0; i < COUNT(limits); i++)
        cJSON_AddNumberToObject(object, limits[i].name, limits[i].value);
}

int report_info(struct call *call)
{
    const struct surface *surface = &call->scene->surface;
    cJSON *reply = call->reply;

    cJSON_AddStringToObject(reply, "version", OLEDD_VERSION);
    cJSON_AddNumberToObject(reply, "protocol", PROTOCOL_VERSION);
    cJSON_AddStringToObject(reply, "model", call->display->config->model);
    cJSON_AddNumberToObject(reply, "width", surface->width);
    cJSON_AddNumberToObject(reply, "height", surface->height);
    cJSON_AddBoolToObject(reply, "simulated", keypad_is_simulated(call->display));

    cJSON *buttons = cJSON_AddArrayToObject(reply, "buttons");
    for (size_t i = 0; keypad_name(call->display->keypad, i); i++)
        add_text(buttons, keypad_name(call->display->keypad, i));
    add_fonts(cJSON_AddArrayToObject(reply, "fonts"), surface->fonts);

    cJSON *icons = cJSON_AddArrayToObject(reply, "icons");
    for (const char *const *name = icon_names; *name; name++)
        add_text(icons, *name);
    add_limits(cJSON_AddObjectToObject(reply, "limits"));
    return 0;
}

struct rule_report {
    const struct sources *sources;
    const struct rule *rule;
    cJSON *warnings;
    const char *source; /* The last one that was named. */
};

static void warn_if_failing(void *context, const char *name)
{
    struct rule_report *report = context;
    const char *source = sources_find_failing(report->sources, name);
    struct why why;

    if (source && source != report->source) {
        report->source = source;
        why_set(&why, 0, "alert %s cannot fire, because its source %s is failing",
                report->rule->name, source);
        add_text(report->warnings, why.text);
    } else if (!source && report->rule->condition.test != TEST_MISSING &&
               (source = sources_find_lacking(report->sources, name))) {
        why_set(&why, 0, "alert %s cannot fire, because its source %s gives no value %s",
                report->rule->name, source, name);
        add_text(report->warnings, why.text);
    }
}

static bool waits_for_delay(const struct rule *rule)
{
    for (size_t i = 0; i < rule->state.count; i++)
        if (rule->state.cases[i].changing)
            return true;
    return false;
}

static void add_rules(cJSON *reply, const struct director *director)
{
    cJSON *raised = cJSON_AddArrayToObject(reply, "rules");
    cJSON *pending = cJSON_AddArrayToObject(reply, "pending");

    for (size_t i = 0; i < director->rule_count; i++) {
        const struct rule *rule = &director->rules[i];

        if (rule_is_raised(rule))
            add_text(raised, rule->name);
        else if (waits_for_delay(rule))
            add_text(pending, rule->name);
    }
}

int report_status(struct call *call)
{
    struct display *display = call->display;
    const struct health *health = &display->report.health;
    cJSON *reply = call->reply;

    display_catch_up(display);
    report_panel(reply, display);
    report_front(reply, display);
    cJSON_AddNumberToObject(reply, "brightness", display->wish.look.brightness);
    cJSON_AddBoolToObject(reply, "invert", display->wish.look.invert);
    cJSON_AddBoolToObject(reply, "dimmed",
                          display->wish.look.brightness < call->director->brightness);
    cJSON_AddNumberToObject(reply, "clients", call->clients);
    cJSON_AddNumberToObject(reply, "frames", health->frames);
    cJSON_AddNumberToObject(reply, "bytes", health->bytes);
    cJSON_AddNumberToObject(reply, "errors", health->errors);
    cJSON_AddNumberToObject(reply, "recoveries", health->recoveries);
    add_rules(reply, call->director);

    cJSON *warnings = cJSON_AddArrayToObject(reply, "warnings");
    for (size_t i = 0; notice_at(i); i++)
        add_text(warnings, notice_at(i));
    sources_explain_missing(&display->sources, add_text, warnings);
    review_gauges(call->scene, add_text, warnings);
    for (size_t i = 0; i < call->director->rule_count; i++) {
        struct rule_report report = {&display->sources, &call->director->rules[i], warnings};

        rule_visit_needed_names(report.rule, warn_if_failing, &report);
    }
    review_figures(call->scene, add_text, warnings);
    return 0;
}

static cJSON *time_left(usec_t expires, usec_t now)
{
    if (expires == NEVER)
        return cJSON_CreateNull();

    usec_t milliseconds = (expires - now + MILLISECOND - 1) / MILLISECOND;
    return cJSON_CreateNumber(milliseconds / 1e3);
}

int report_list(struct call *call)
{
    const struct scene *scene = call->scene;
    cJSON *list = cJSON_AddArrayToObject(call->reply, "screens");

    display_catch_up(call->display); /* So that a slow layout counts as drawing. */
    if (scene->front)
        scene_lay_out(scene, scene->front);
    for (const struct screen *screen = scene->screens; screen; screen = screen->next) {
        cJSON *row = cJSON_CreateObject();

        cJSON_AddStringToObject(row, "name", screen->name);
        cJSON_AddStringToObject(row, "priority", priority_names[screen->priority]);
        cJSON_AddItemToObject(row, "ttl", time_left(screen->expires, call->now));
        cJSON_AddBoolToObject(row, "visible", screen == scene->front);
        cJSON_AddNumberToObject(row, "sheet", screen->sheet + 1);
        cJSON_AddNumberToObject(row, "sheets", MAX(screen->sheets, 1));
        if (screen->kept)
            cJSON_AddTrueToObject(row, "kept");
        if (screen->holder)
            cJSON_AddTrueToObject(row, "held");
        cJSON_AddItemToArray(list, row);
    }
    return 0;
}

/* cJSON would call sprintf for each control character, of which there may be millions. */
static void add_long_text(cJSON *object, const char *name, const char *text)
{
    struct buffer json = {0};

    json_add_string(&json, text);
    cJSON_AddRawToObject(object, name, json.data);
    buffer_free(&json);
}

static void add_value(cJSON *object, const struct value *value)
{
    if (value->kind == VALUE_NUMBER)
        cJSON_AddNumberToObject(object, value->name, value->number);
    else if (value->kind == VALUE_TEXT)
        add_long_text(object, value->name, value->text);
    else
        cJSON_AddNullToObject(object, value->name);
}

int report_values(struct call *call)
{
    const struct facts *facts = &call->scene->facts;
    cJSON *object = cJSON_AddObjectToObject(call->reply, "values");

    for (size_t i = 0; i < facts->metrics.count; i++)
        if (!values_find(&facts->clients, facts->metrics.at[i]->name) &&
            !values_find(&facts->files, facts->metrics.at[i]->name))
            add_value(object, facts->metrics.at[i]);
    for (size_t i = 0; i < facts->files.count; i++)
        if (!values_find(&facts->clients, facts->files.at[i]->name))
            add_value(object, facts->files.at[i]);
    for (size_t i = 0; i < facts->clients.count; i++)
        add_value(object, facts->clients.at[i]);
    return 0;
}

int report_screenshot(struct call *call)
{
    display_develop(call->display);
    report_picture(call->reply, call->display);
    return 0;
}
