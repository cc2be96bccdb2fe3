#include "daemon/setup/save.h"

#include <errno.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "daemon/base/replace.h"
#include "daemon/config/files.h"
#include "proto/base/alloc.h"
#include "proto/base/decode.h"
#include "proto/base/file.h"

static int explain_error(const char *verb, const char *path, int result, struct why *why)
{
    return why_set(why, -1, "cannot %s %s: %s%s", verb, path, strerror(-result),
                   result == -EACCES ? "; run this with sudo" : "");
}

static int check_folder(const char *path, struct why *why)
{
    char *copy = xstrdup(path);
    int r = access(dirname(copy), W_OK) < 0 ? explain_error("write", path, -errno, why) : 0;

    free(copy);
    return r;
}

static char *follow_links(const char *path)
{
    char *real = realpath(path, NULL);

    return real ? real : xstrdup(path);
}

int saved_file_open(struct saved_file *file, const char *path, struct why *why)
{
    struct stat found;

    *file = (struct saved_file){path, follow_links(path)};
    file->existed = lstat(file->path, &found) == 0;
    if (file->existed && S_ISLNK(found.st_mode))
        return why_set(why, -1, "%s is a link to a file that does not exist: create that file",
                       path);
    if (file->existed && !S_ISREG(found.st_mode))
        return why_set(why, -1, "%s is not a regular file", path);

    int r = file->existed ? file_read(file->path, CONFIG_FILE_MOST, &file->bytes) : 0;
    if (r < 0)
        return explain_error("read", path, r, why);
    decode_text(buffer_text(&file->bytes), file->bytes.length, &file->text);
    return check_folder(file->path, why);
}

void saved_file_free(struct saved_file *file)
{
    buffer_free(&file->bytes);
    buffer_free(&file->text);
    free(file->backup);
    free(file->path);
}

/* Returns 0, or -ESTALE if somebody else has edited, created, deleted or redirected the file. */
static int check_unchanged(void *context)
{
    const struct saved_file *file = context;
    struct stat found;

    if (!file->existed && !file->is_replaced)
        return lstat(file->path, &found) < 0 ? 0 : -ESTALE;

    char *path = follow_links(file->given_path);
    bool is_same =
        (!file->existed || streq(path, file->path)) && file_has_contents(path, &file->bytes);
    free(path);
    return is_same ? 0 : -ESTALE;
}

static int write_with_backup(struct saved_file *file, const struct buffer *text)
{
    struct file_write job = {file->path,      &file->bytes,       .check = check_unchanged,
                             .context = file, .is_durable = true, .is_users = true};
    int r = file->existed ? write_file_beside(&job, "bak", &file->backup) : 0;

    job.contents = text;
    if (r == 0)
        r = replace_file(&job);
    file->is_replaced = job.is_in_place;
    if (file->is_replaced) {
        buffer_truncate(&file->bytes, 0);
        buffer_add_text(&file->bytes, buffer_text(text));
    } else if (file->backup) {
        unlink(file->backup);
    }
    return r;
}

int saved_file_replace(struct saved_file *file, const struct buffer *text, struct why *why)
{
    int r = check_unchanged(file);

    if (r == 0 && !streq(buffer_text(text), buffer_text(&file->text)))
        r = write_with_backup(file, text);
    if (r < 0 && file->is_replaced)
        return why_set(why, -1,
                       "the new file may not survive a power cut: the disk reported \"%s\"",
                       strerror(-r));
    if (r == -ESTALE)
        return why_set(why, -1, "%s was changed while setup was running; run setup again",
                       file->given_path);
    return r < 0 ? explain_error("write", file->path, r, why) : 0;
}

int saved_file_restore(struct saved_file *file, struct why *why)
{
    if (!file->is_replaced)
        return 0;
    if (check_unchanged(file) < 0)
        return why_set(why, -1, "%s was changed after setup wrote it, so it stays", file->path);
    if ((file->backup ? rename(file->backup, file->path) : unlink(file->path)) < 0)
        return explain_error("restore", file->path, -errno, why);
    file->is_replaced = false;
    return 0;
}
