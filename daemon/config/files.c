#include "daemon/config/files.h"

#include <dirent.h>
#include <errno.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "daemon/config/ini.h"
#include "proto/base/alloc.h"
#include "proto/base/file.h"

struct position {
    const struct config_reader *reader;
    const char *path;
    struct ini_position ini;
};

static int take_line(void *context, const char *section, const char *key, char *value,
                     struct why *why)
{
    const struct position *at = context;
    char *place = xasprintf("%s:%d", at->path, at->ini.line);

    if (key && at->reader->inspect)
        at->reader->inspect(at->reader->context,
                            &(struct config_line){section, key, value, place, at->ini.comment});

    int r = at->reader->take(at->reader->context, section, key, value, place, why);
    free(place);
    return r;
}

int config_read_text(const struct config_reader *reader, char *text, const char *path,
                     struct why *why)
{
    struct position at = {reader, path};

    if (ini_parse(text, take_line, &at, &at.ini, why) < 0)
        return why_prefix(why, -1, "%s:%d", path, at.ini.line);
    return 0;
}

static bool is_special(const char *path)
{
    struct stat st;

    return stat(path, &st) == 0 && !S_ISREG(st.st_mode) && !S_ISDIR(st.st_mode);
}

static int read_file(const struct config_reader *reader, const char *path, bool optional,
                     struct why *why)
{
    struct buffer contents = {0};

    if (reader->before_open)
        reader->before_open(reader->context, path);
    if (reader->regular_only && is_special(path))
        return 0;

    int r = file_read_text(path, CONFIG_FILE_MOST, &contents);
    char *text = buffer_take(&contents);
    if (r == 0 || (r == -ENOENT && optional))
        r = config_read_text(reader, text, path, why);
    else if (r == -EFBIG)
        r = why_set(why, -1, "%s: a configuration file can be at most 1 MiB", path);
    else
        r = why_set(why, -1, "cannot read %s: %s", path, strerror(-r));
    free(text);
    return r;
}

bool config_is_drop_in(const char *name)
{
    return fnmatch("*.conf", name, FNM_PERIOD | FNM_CASEFOLD) == 0;
}

static int is_drop_in(const struct dirent *entry)
{
    return config_is_drop_in(entry->d_name);
}

/* Without `before_open`: a temporary file's owner and folder say nothing of the installed one. */
static int read_trial(struct config_reader reader, struct why *why)
{
    reader.before_open = NULL;
    return read_file(&reader, reader.trial.path, false, why);
}

static int read_drop_ins(const struct config_reader *reader, const char *folder, struct why *why)
{
    struct dirent **entries = NULL;
    const char *trial_name = reader->trial.name;
    bool trial_waits = reader->trial.path;

    if (reader->before_open)
        reader->before_open(reader->context, folder);

    int count = scandir(folder, &entries, is_drop_in, alphasort), r = 0;
    if (count < 0 && errno != ENOENT && errno != ENOTDIR)
        r = why_set(why, -1, "cannot read %s: %s", folder, strerror(errno));
    for (int i = 0; i < count; i++) {
        char *file = xasprintf("%s/%s", folder, entries[i]->d_name);
        int order = trial_waits && trial_name ? strcoll(entries[i]->d_name, trial_name) : -1;

        if (r == 0 && order >= 0) {
            r = read_trial(*reader, why);
            trial_waits = false;
        }
        if (r == 0 && order != 0)
            r = read_file(reader, file, false, why);
        free(file);
        free(entries[i]);
    }
    free(entries);
    return r == 0 && trial_waits ? read_trial(*reader, why) : r;
}

int config_read_files(const struct config_reader *reader, const char *path, bool optional,
                      struct why *why)
{
    char *folder = xasprintf("%s.d", path), *text = reader->text ? xstrdup(reader->text) : NULL;
    int r =
        text ? config_read_text(reader, text, path, why) : read_file(reader, path, optional, why);

    if (r == 0)
        r = read_drop_ins(reader, folder, why);
    free(text);
    free(folder);
    return r;
}
