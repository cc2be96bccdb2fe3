#include "daemon/service/pages/pages.h"

#include <dirent.h>
#include <errno.h>
#include <strings.h>

#include "daemon/base/log.h"
#include "daemon/layout/page.h"
#include "daemon/state/codec/request.h"
#include "proto/base/alloc.h"
#include "proto/base/file.h"
#include "proto/locate.h"

/* A page in JSON is a request, or only the items of one. Its screen, priority and ttl are ignored.
 */
static cJSON *as_request(cJSON *json)
{
    if (cJSON_IsArray(json)) {
        cJSON *items = json;

        json = must(cJSON_CreateObject());
        cJSON_AddItemToObject(json, "items", items);
    }
    return json;
}

static int read_items(const cJSON *json, const struct surface *surface, struct items *items,
                      struct refusal *refusal)
{
    const cJSON *cmd = json_get(json, "cmd");
    const char *name = !cmd ? "draw" : cJSON_IsString(cmd) ? cmd->valuestring : "";
    struct request request;

    if (!streq(name, "draw") && !streq(name, "page"))
        return refuse_field(refusal, "cmd", "a page must be a draw or a page");

    int r = request_read(&request,
                         streq(name, "page") ? (struct form)PAGE_FORM : (struct form)DRAW_FORM,
                         json, refusal);
    if (r == 0)
        r = request_items(&request, surface, items, refusal);
    request_clear(&request);
    return r;
}

static int read_json(const char *text, const char *place, const struct surface *surface,
                     struct items *items, struct why *why)
{
    struct refusal refusal;
    struct json_scan scan;
    cJSON *json = json_parse(text, strlen(text), &scan);

    if (!json)
        return why_set(why, -1, "%s:%d: %s", place, json_line_at(text, scan.end), scan.problem);
    json = as_request(json);

    int r = read_items(json, surface, items, &refusal);
    if (r < 0)
        why_set(why, r, "%s:%d: %s%s%s", place,
                json_line_at(text, locate_field(text, refusal.field)), refusal.field,
                *refusal.field ? ": " : "", refusal.why.text);
    cJSON_Delete(json);
    return r;
}

static int read_lines(const char *text, const char *place, const struct surface *surface,
                      struct items *items, struct why *why)
{
    struct item *page = item_new(ITEM_PAGE);
    struct refusal refusal;
    int line = page_parse(page, text, &(struct facts){0}, why), qr_codes = 0;

    items_put(items, page);
    if (line)
        return why_prefix(why, -1, "%s:%d", place, line);
    if (item_check_suits(page, surface, &qr_codes, &refusal) < 0)
        return why_set(why, -1, "%s: %s", place, refusal.why.text);
    return 0;
}

/* No line of a page starts as JSON does. */
static bool is_json(const char *text, const char *place)
{
    const char *suffix = strrchr(place, '.'), *start = text + strspn(text, " \t\r\n");

    if (suffix && (!strcasecmp(suffix, ".json") || !strcasecmp(suffix, ".page")))
        return !strcasecmp(suffix, ".json");
    return *start == '[' || *start == '{';
}

static int read_page(const char *text, const char *place, const struct surface *surface,
                     struct items *items, struct why *why)
{
    return (is_json(text, place) ? read_json : read_lines)(text, place, surface, items, why);
}

int pages_add(struct scene *scene, const char *name, const char *text, const char *place,
              usec_t now, struct why *why)
{
    struct drawing drawing = {.screen = name, .priority = PRIORITY_BACKGROUND, .origin = FROM_PAGE};
    int r = read_page(text, place, &scene->surface, &drawing.items, why);

    if (r == 0 && !scene_draw(scene, &drawing, now, why))
        r = why_prefix(why, -1, "%s", place);
    items_clear(&drawing.items);
    return r;
}

/* In any letter case, the exact one first. NULL if there is none. */
static char *find_file(const char *config_folder, const char *name, const char *suffix)
{
    char *folder = xasprintf("%s/pages", config_folder), *file = xasprintf("%s.%s", name, suffix);
    DIR *entries = opendir(folder);
    char *path = NULL;

    if (!entries && errno != ENOENT && errno != ENOTDIR)
        log_warning("cannot read %s: %s", folder, strerror(errno));
    for (struct dirent *entry; entries && (entry = readdir(entries));) {
        if (strcasecmp(entry->d_name, file) == 0 && (!path || streq(entry->d_name, file))) {
            free(path);
            path = xasprintf("%s/%s", folder, entry->d_name);
        }
    }
    if (entries)
        closedir(entries);
    free(file);
    free(folder);
    return path;
}

static char *find_in(const char *config_folder, const char *name)
{
    char *lines = find_file(config_folder, name, "page"),
         *json = find_file(config_folder, name, "json");

    if (lines && json) {
        log_warning("%s hides %s", lines, json);
        free(json);
    }
    return lines ? lines : json;
}

/* A page's text, and where it came from. */
struct script {
    struct buffer text;
    char *place;
};

static void script_clear(struct script *script)
{
    buffer_free(&script->text);
    free(script->place);
}

static int load_file(struct script *script, struct why *why)
{
    int r = file_read_text(script->place, LIMIT_HELD, &script->text);

    if (r == -EFBIG)
        return why_set(why, -1, "%s: a page can be at most %d MiB", script->place,
                       LIMIT_HELD >> 20);
    return r < 0 ? why_set(why, -1, "cannot read %s: %s", script->place, strerror(-r)) : 0;
}

static int load_builtin(struct script *script, const char *name, const char *folder,
                        struct why *why)
{
    struct buffer names = {0};

    for (const struct builtin_page *page = builtin_pages; page->name; page++) {
        if (strcasecmp(page->name, name) == 0) {
            buffer_add_text(&script->text, page->text);
            script->place = xstrdup("built in");
            return 0;
        }
    }
    for (const struct builtin_page *page = builtin_pages; page->name; page++)
        buffer_add_listed(&names, page->name);
    why_set(why, -1, "there is no %s/pages/%s.page or .json, and the built-in pages are %s", folder,
            name, names.data);
    buffer_free(&names);
    return -ENOENT;
}

static int load_named(struct script *script, const char *name, const char *folder, struct why *why)
{
    script->place = find_in(folder, name);
    if (!script->place && !streq(folder, CONFIG_DIR))
        script->place = find_in(CONFIG_DIR, name);
    return script->place ? load_file(script, why) : load_builtin(script, name, folder, why);
}

int pages_add_file(struct scene *scene, const char *name, const char *path, usec_t now,
                   struct why *why)
{
    struct script script = {.place = xstrdup(path)};
    int r = load_file(&script, why);

    if (r == 0)
        r = pages_add(scene, name, buffer_text(&script.text), path, now, why);
    script_clear(&script);
    return r;
}

int pages_add_named(struct scene *scene, const char *name, const char *folder, usec_t now,
                    struct why *why)
{
    struct script script = {0};
    int r = load_named(&script, name, folder, why);

    if (r == 0)
        r = pages_add(scene, name, buffer_text(&script.text), script.place, now, why);
    script_clear(&script);
    return r;
}

int pages_read_named(const char *name, const char *folder, const struct surface *surface,
                     struct items *items, struct why *why)
{
    struct script script = {0};
    int r = load_named(&script, name, folder, why);

    if (r == 0)
        r = read_page(buffer_text(&script.text), script.place, surface, items, why);
    script_clear(&script);
    return r;
}

/* A name that is no page's is left for a client's screen. */
static void put_on_call(struct scene *scene, const char *name, const char *folder, usec_t now)
{
    struct drawing drawing = {
        .screen = name, .priority = PRIORITY_BACKGROUND, .origin = FROM_PAGE, .on_call = true};
    struct why why;
    int r = pages_read_named(name, folder, &scene->surface, &drawing.items, &why);

    if (r != -ENOENT && (r < 0 || !scene_draw(scene, &drawing, now, &why)))
        log_warning("skipping page %s: %s", name, why.text);
    items_clear(&drawing.items);
}

/* Those that a button shows, and that are not in the rotation. */
static void load_for_buttons(struct scene *scene, const struct config *config, usec_t now)
{
    for (size_t i = 0; i < config->buttons.count; i++) {
        for (enum gesture gesture = 0; gesture < GESTURES; gesture++) {
            const char *name = config->buttons.at[i].on[gesture].page;

            if (name && !scene_find(scene, name, FROM_PAGE))
                put_on_call(scene, name, config->folder, now);
        }
    }
}

void pages_load(struct scene *scene, const struct config *config, usec_t now)
{
    char *names = xstrdup(config->pages), *rest = names;
    struct why why;

    scene_remove_all(scene, FROM_PAGE, now);
    for (char *name; (name = strtok_r(rest, " ", &rest));)
        if (pages_add_named(scene, name, config->folder, now, &why) < 0)
            log_warning("skipping page %s: %s", name, why.text);
    free(names);
    load_for_buttons(scene, config, now);
    scene_rewind(scene, now);
}
