#include "daemon/pages/pages.h"

#include <dirent.h>
#include <errno.h>
#include <strings.h>

#include "daemon/base/log.h"
#include "daemon/codec/request.h"
#include "proto/base/alloc.h"
#include "proto/base/file.h"
#include "proto/locate.h"

/* A page is a draw request, or only its items. Its screen, priority and ttl are ignored. */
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
    struct request request;

    if (cmd && !(cJSON_IsString(cmd) && streq(cmd->valuestring, "draw")))
        return refuse_field(refusal, "cmd", "a page must be a draw");

    int r = request_read(&request, (struct form)DRAW_FORM, json, refusal);
    if (r == 0)
        r = request_items(&request, surface, items, refusal);
    request_clear(&request);
    return r;
}

int pages_add(struct scene *scene, const char *name, const char *text, const char *place,
              usec_t now, struct why *why)
{
    struct drawing drawing = {.screen = name, .priority = PRIORITY_BACKGROUND, .origin = FROM_PAGE};
    struct refusal refusal;
    struct json_scan scan;
    cJSON *json = json_parse(text, strlen(text), &scan);

    if (!json)
        return why_set(why, -1, "%s:%d: %s", place, json_line_at(text, scan.end), scan.problem);
    json = as_request(json);

    int r = read_items(json, &scene->surface, &drawing.items, &refusal);
    if (r < 0)
        why_set(why, r, "%s:%d: %s%s%s", place,
                json_line_at(text, locate_field(text, refusal.field)), refusal.field,
                *refusal.field ? ": " : "", refusal.why.text);
    else if (!scene_draw(scene, &drawing, now, why))
        r = why_prefix(why, -1, "%s", place);
    items_clear(&drawing.items);
    cJSON_Delete(json);
    return r;
}

/* In any letter case, the exact one first. NULL if there is none. */
static char *find_in(const char *config_folder, const char *name)
{
    char *folder = xasprintf("%s/pages", config_folder), *file = xasprintf("%s.json", name);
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

int pages_add_file(struct scene *scene, const char *name, const char *path, usec_t now,
                   struct why *why)
{
    struct buffer text = {0};
    int r = file_read_text(path, LIMIT_HELD, &text);

    if (r == 0)
        r = pages_add(scene, name, buffer_text(&text), path, now, why);
    else if (r == -EFBIG)
        why_set(why, r, "%s: a page can be at most %d MiB", path, LIMIT_HELD >> 20);
    else
        why_set(why, r, "cannot read %s: %s", path, strerror(-r));
    buffer_free(&text);
    return r;
}

static int add_builtin(struct scene *scene, const char *name, const char *folder, usec_t now,
                       struct why *why)
{
    struct buffer names = {0};

    for (const struct builtin_page *page = builtin_pages; page->name; page++)
        if (streq(page->name, name))
            return pages_add(scene, name, page->json, "built in", now, why);
    for (const struct builtin_page *page = builtin_pages; page->name; page++)
        buffer_add_listed(&names, page->name);
    why_set(why, -1, "there is no %s/pages/%s.json, and the built-in pages are %s", folder, name,
            names.data);
    buffer_free(&names);
    return -1;
}

int pages_add_named(struct scene *scene, const char *name, const char *folder, usec_t now,
                    struct why *why)
{
    char *path = find_in(folder, name);

    if (!path && !streq(folder, CONFIG_DIR))
        path = find_in(CONFIG_DIR, name);

    int r = path ? pages_add_file(scene, name, path, now, why)
                 : add_builtin(scene, name, folder, now, why);
    free(path);
    return r;
}

static struct screen *first_page(const struct scene *scene)
{
    struct screen *screen = scene->screens;

    while (screen && screen->origin != FROM_PAGE)
        screen = screen->next;
    return screen;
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
    if (first_page(scene))
        scene_show(scene, first_page(scene), now);
}
