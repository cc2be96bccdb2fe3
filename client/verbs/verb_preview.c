/* A page as a panel would show it, drawn by a private daemon. */
#include <libgen.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "client/session/simulator.h"
#include "client/verbs/verbs.h"
#include "client/view/viewer.h"
#include "proto/base/alloc.h"
#include "proto/base/decode.h"
#include "proto/flatten.h"

#define POLL_INTERVAL (40 * MILLISECOND)

struct preview {
    struct client *client;
    char *page;       /* A path, or a name for the daemon to find. */
    const char *file; /* Where to save the picture, or NULL. */
    struct size size;
    struct simulator simulator;
    int sheets;
};

static bool is_sample(const char *word)
{
    size_t length = strcspn(word, "=/");

    return length && word[length] == '=';
}

static bool is_file(const char *path)
{
    struct stat file;

    return stat(path, &file) == 0 && !S_ISDIR(file.st_mode);
}

static char *find_in(const char *folder, const char *name)
{
    static const char *const suffixes[] = {".page", ".json", ""};

    for (size_t i = 0; i < COUNT(suffixes); i++) {
        char *path = xasprintf("%s/%s%s", folder, name, suffixes[i]);

        if (is_file(path))
            return path;
        free(path);
    }
    return NULL;
}

/* The daemon could find a page of the configuration by itself, but --watch needs its path. */
static char *find_page(const struct client *client, const char *typed)
{
    if (streq(typed, "-"))
        return xstrdup("/dev/stdin");
    if (strpbrk(typed, "./"))
        return xstrdup(typed);

    const char *given = option_text(client, OPT_CONFIG);
    char *config = xstrdup(given ? given : CONFIG_DIR "/" DEFAULT_PANEL ".conf");
    char *folder = xasprintf("%s/pages", dirname(config)), *path = find_in(".", typed);

    path = path ? path : find_in(folder, typed);
    free(folder);
    free(config);
    return path ? path : xstrdup(typed);
}

/* Each sample has its own request, so that a repeated name gives a graph its history. */
static bool set_sample(struct preview *preview, const char *word)
{
    char *pair = decode_string(word), *value = pair;
    const char *name = strsep(&value, "=");
    cJSON *request = request_new("set");

    put(values_of(request), name,
        flatten_read_text(value ? value : "", option_text(preview->client, OPT_STRING)));
    free(pair);
    return simulator_ask(&preview->simulator, request, NULL);
}

static bool ask(struct preview *preview, const char *command, cJSON **reply)
{
    return simulator_ask(&preview->simulator, request_new(command), reply);
}

static bool take_picture(struct preview *preview, struct canvas *canvas)
{
    cJSON *reply;
    bool answered = ask(preview, "screenshot", &reply), ok = answered && get_picture(reply, canvas);

    if (answered && !ok)
        fail(EXIT_FAILED, "the oledd that draws the preview sent no picture");
    cJSON_Delete(reply);
    return ok;
}

static bool count_sheets(struct preview *preview)
{
    cJSON *list;
    bool ok = ask(preview, "list", &list);

    preview->sheets = MAX(1, get_int(cJSON_GetArrayItem(json_get(list, "screens"), 0), "sheets"));
    cJSON_Delete(list);
    return ok;
}

static bool turn_to(struct preview *preview, int sheet)
{
    bool ok = sheet <= preview->sheets;

    if (!ok)
        fail(EXIT_FAILED, "there is no sheet %d: at %dx%d, the last sheet of the page is %d", sheet,
             preview->size.width, preview->size.height, preview->sheets);
    while (ok && --sheet)
        ok = ask(preview, "next", NULL);
    return ok;
}

static bool open_page(struct preview *preview)
{
    const struct client *client = preview->client;
    bool ok = simulator_start(&preview->simulator, client, preview->size, preview->page);
    struct canvas canvas;

    for (int i = 1; ok && i < client->line.count; i++)
        if (is_sample(client->line.operands[i]))
            ok = set_sample(preview, client->line.operands[i]);
    /* The reply to "values" waits until the slow metrics have been read. */
    if (!ok || !ask(preview, "values", NULL) || !count_sheets(preview) ||
        !take_picture(preview, &canvas))
        return false;
    if (box_is_empty(canvas_extent(&canvas)))
        print_warning(
            "the page is empty; if it needs a value, add NAME=VALUE, for example: door=open");
    return turn_to(preview, option_number(client, OPT_SHEET, 1));
}

static bool save_sheet(struct preview *preview)
{
    struct canvas canvas;

    if (!take_picture(preview, &canvas))
        return false;
    if (preview->sheets > 1 && !option_text(preview->client, OPT_SHEET))
        print_warning("this is the first of %d sheets; to save another, add for example --sheet 2",
                      preview->sheets);
    return output_picture(preview->file, &canvas) == EXIT_DONE;
}

static bool print_sheets(struct preview *preview)
{
    int left = option_text(preview->client, OPT_SHEET) ? 1 : preview->sheets;
    struct canvas canvas;
    bool ok = true;

    while (ok && left-- && (ok = take_picture(preview, &canvas))) {
        terminal_print(&canvas);
        ok = ask(preview, "next", NULL);
    }
    return ok;
}

static int draw_once(struct preview *preview)
{
    bool ok = open_page(preview) && (preview->file ? save_sheet(preview) : print_sheets(preview));

    return simulator_stop(&preview->simulator) && ok ? EXIT_DONE : EXIT_FAILED;
}

/* We poll with stat(). Unlike inotify, it works with renames, links and network mounts. */
struct file_version {
    int64_t inode, length, seconds, nanoseconds; /* All 0 while there is no file. */
};

static struct file_version version_of(const char *path)
{
    struct stat file;

    if (stat(path, &file) < 0)
        return (struct file_version){0};
    return (struct file_version){file.st_ino, file.st_size, file.st_ctim.tv_sec,
                                 file.st_ctim.tv_nsec};
}

static bool same_version(struct file_version a, struct file_version b)
{
    return memcmp(&a, &b, sizeof a) == 0;
}

/* A mistake in the page is printed, but watching continues: the next save may fix it. */
static void reopen(struct preview *preview, struct viewer *viewer)
{
    simulator_stop(&preview->simulator);
    if (!viewer->has_terminal) {
        draw_once(preview);
        return;
    }
    viewer_clear(viewer);
    if (open_page(preview) && preview->sheets > 1)
        print_warning("there are %d sheets; press any key to see the next", preview->sheets);
}

static void animate(struct preview *preview, struct viewer *viewer, bool turn)
{
    struct canvas canvas;

    if (preview->simulator.pid && turn)
        ask(preview, "next", NULL);
    if (preview->simulator.pid && take_picture(preview, &canvas))
        viewer_draw(viewer, &canvas);
}

static int watch(struct preview *preview)
{
    struct file_version drawn = version_of(preview->page), last = drawn;
    struct viewer viewer;

    viewer_open(&viewer, !preview->file && isatty(STDOUT_FILENO));
    reopen(preview, &viewer);
    for (char key = 0; !viewer.ended; key = viewer_wait(&viewer, -1, clock_now() + POLL_INTERVAL)) {
        struct file_version now = version_of(preview->page);

        if (same_version(now, last) &&
            !same_version(now,
                          drawn)) { /* The file has changed, and the editor has finished writing. */
            drawn = now;
            reopen(preview, &viewer);
        }
        last = now;
        animate(preview, &viewer, key);
    }
    simulator_stop(&preview->simulator);
    viewer_close(&viewer);
    return EXIT_DONE;
}

static int read_operands(struct preview *preview)
{
    const struct command_line *line = &preview->client->line;

    for (int i = 1; i < line->count; i++) {
        if (is_sample(line->operands[i]))
            continue;
        if (preview->file)
            return fail(EXIT_USAGE,
                        "unexpected \"%s\"; preview takes a page, one picture file and values, for "
                        "example: ups.page ups.png ups=82",
                        line->operands[i]);
        preview->file = line->operands[i];
    }
    return preview->file ? output_check_picture_name(preview->file) : EXIT_DONE;
}

static int check_options(const struct client *client)
{
    if (option_text(client, OPT_PRINT) || option_text(client, OPT_JSON))
        return fail(EXIT_USAGE,
                    "--print and --json cannot be used with preview, because it sends no request");
    if (option_text(client, OPT_WATCH) && streq(client->line.operands[0], "-"))
        return fail(EXIT_USAGE, "--watch needs a file such as ups.page, not standard input");
    return EXIT_DONE;
}

int verb_preview(struct client *client)
{
    struct preview preview = {client};

    if (check_options(client) != EXIT_DONE || read_operands(&preview) != EXIT_DONE)
        return EXIT_USAGE;
    preview.size = client_guess_size(client);
    preview.page = find_page(client, client->line.operands[0]);

    int status = option_text(client, OPT_WATCH) ? watch(&preview) : draw_once(&preview);
    free(preview.page);
    return status;
}
