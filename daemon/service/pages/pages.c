#include "daemon/service/pages/pages.h"

#include <dirent.h>
#include <errno.h>
#include <strings.h>

#include "daemon/base/log.h"
#include "daemon/base/notice.h"
#include "daemon/layout/page.h"
#include "daemon/state/codec/request.h"
#include "proto/base/alloc.h"
#include "proto/base/file.h"
#include "proto/locate.h"

#define TOPIC "skipped page "

/* The screen, priority and ttl of the request are ignored. */
static int read_request(const cJSON *json, const struct surface *surface, struct items *items,
                        struct refusal *refusal)
{
    const cJSON *cmd = json_get(json, "cmd");
    const char *name = !cmd ? "draw" : cJSON_IsString(cmd) ? cmd->valuestring : "";
    struct request request;

    if (!streq(name, "draw") && !streq(name, "page"))
        return refuse_field(refusal, "cmd", "in a page file, cmd must be \"draw\" or \"page\"");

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
    if (cJSON_IsArray(json)) { /* The file may hold only the items of a request. */
        cJSON *list = json;

        json = must(cJSON_CreateObject());
        cJSON_AddItemToObject(json, "items", list);
    }

    int r = read_request(json, surface, items, &refusal);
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
    if (item_check_for_panel(page, surface, &qr_codes, &refusal) < 0)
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
        log_warning("%s hides %s, which is not used; remove one of them", lines, json);
        free(json);
    }
    return lines ? lines : json;
}

static int read_file(const char *path, const struct surface *surface, struct items *items,
                     struct why *why)
{
    struct buffer text = {0};
    int r = file_read_text(path, LIMIT_HELD, &text);

    if (r == -EFBIG)
        r = why_set(why, -1, "%s: the file is too large; a page can be at most %d MiB", path,
                    LIMIT_HELD >> 20);
    else if (r < 0)
        r = why_set(why, -1, "cannot read %s: %s", path, strerror(-r));
    else
        r = read_page(buffer_text(&text), path, surface, items, why);
    buffer_free(&text);
    return r;
}

static int report_no_page(const char *name, const char *folder, struct why *why)
{
    struct buffer names = {0};

    for (const struct builtin_page *page = builtin_pages; page->name; page++)
        buffer_add_listed(&names, page->name);
    why_set(why, -1, "there is no %s/pages/%s.page or .json, and the built-in pages are %s", folder,
            name, names.data);
    buffer_free(&names);
    return -ENOENT;
}

int pages_read_named(const char *name, const char *folder, const struct surface *surface,
                     struct items *items, struct why *why)
{
    char *path = find_in(folder, name);

    if (!path && !streq(folder, CONFIG_DIR))
        path = find_in(CONFIG_DIR, name);
    if (path) {
        int r = read_file(path, surface, items, why);

        free(path);
        return r;
    }
    for (const struct builtin_page *page = builtin_pages; page->name; page++)
        if (strcasecmp(page->name, name) == 0)
            return read_page(page->text, "built in", surface, items, why);
    return report_no_page(name, folder, why);
}

static struct drawing page_drawing(const char *name)
{
    return (struct drawing){.screen = name, .priority = PRIORITY_BACKGROUND, .origin = FROM_PAGE};
}

/* `r` is the result of reading the page's items, which this frees. */
static int add_if_read(int r, struct scene *scene, struct drawing *page, usec_t now,
                       struct why *why)
{
    if (r == 0 && !scene_draw(scene, page, now, why))
        r = -1;
    items_clear(&page->items);
    return r;
}

int pages_add(struct scene *scene, const char *name, const char *text, const char *place,
              usec_t now, struct why *why)
{
    struct drawing page = page_drawing(name);
    int r = read_page(text, place, &scene->surface, &page.items, why);

    return add_if_read(r, scene, &page, now, why);
}

int pages_add_file(struct scene *scene, const char *name, const char *path, usec_t now,
                   struct why *why)
{
    struct drawing page = page_drawing(name);
    int r = read_file(path, &scene->surface, &page.items, why);

    return add_if_read(r, scene, &page, now, why);
}

int pages_add_named(struct scene *scene, const char *name, const char *folder, usec_t now,
                    struct why *why)
{
    struct drawing page = page_drawing(name);
    int r = pages_read_named(name, folder, &scene->surface, &page.items, why);

    return add_if_read(r, scene, &page, now, why);
}

static void warn_of_skipping(const char *name, const struct why *why)
{
    char *topic = xasprintf(TOPIC "%s", name);

    notice_set(topic, "skipping page %s: %s", name, why->text);
    free(topic);
}

/* If there is no such page, a client may draw a screen of that name later. */
static void add_on_request(struct scene *scene, const char *name, const char *folder, usec_t now)
{
    struct drawing page = page_drawing(name);
    struct why why;
    int r = pages_read_named(name, folder, &scene->surface, &page.items, &why);

    page.only_on_request = true;
    if (add_if_read(r, scene, &page, now, &why) < 0 && r != -ENOENT)
        warn_of_skipping(name, &why);
}

/* Loads the pages that a button shows and that are not in the rotation. */
static void load_for_buttons(struct scene *scene, const struct config *config, usec_t now)
{
    for (size_t i = 0; i < config->buttons.count; i++) {
        for (enum gesture gesture = 0; gesture < GESTURES; gesture++) {
            const char *name = config->buttons.at[i].on[gesture].page;

            if (name && !scene_find(scene, name, FROM_PAGE))
                add_on_request(scene, name, config->folder, now);
        }
    }
}

void pages_load(struct scene *scene, const struct config *config, usec_t now)
{
    char *names = xstrdup(config->pages), *rest = names;
    struct why why;

    notice_clear_all(TOPIC);
    scene_remove_all(scene, FROM_PAGE, now);
    for (char *name; (name = strtok_r(rest, " ", &rest));)
        if (pages_add_named(scene, name, config->folder, now, &why) < 0)
            warn_of_skipping(name, &why);
    free(names);
    load_for_buttons(scene, config, now);
    scene_rewind(scene, now);
}
