#include "daemon/setup/save.h"

#include <errno.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "daemon/base/replace.h"
#include "daemon/config/files.h"
#include "proto/base/alloc.h"
#include "proto/base/decode.h"
#include "proto/base/file.h"

static int refuse(const char *verb, const char *path, int result, struct why *why)
{
    return why_set(why, -1, "cannot %s %s: %s%s", verb, path, strerror(-result),
                   result == -EACCES ? "; run this with sudo" : "");
}

static int check_folder(const char *path, struct why *why)
{
    char *copy = xstrdup(path);
    int r = access(dirname(copy), W_OK) < 0 ? refuse("write", path, -errno, why) : 0;

    free(copy);
    return r;
}

int saved_file_open(struct saved_file *file, const char *path, struct why *why)
{
    char *real = realpath(path, NULL);

    *file = (struct saved_file){
        .path = real ? real : xstrdup(path),
        .stat = {.st_mode = 0644, .st_uid = -1, .st_gid = -1}, /* The service has to read it. */
    };
    file->existed = real && stat(real, &file->stat) == 0;
    if (file->existed && !S_ISREG(file->stat.st_mode))
        return why_set(why, -1, "%s is no regular file", path);

    int r = file->existed ? file_read(real, CONFIG_FILE_MOST, &file->bytes) : 0;
    if (r < 0)
        return refuse("read", path, r, why);
    decode_text(buffer_text(&file->bytes), file->bytes.length, &file->text);
    return check_folder(file->path, why);
}

void saved_file_free(struct saved_file *file)
{
    buffer_free(&file->bytes);
    buffer_free(&file->text);
    free(file->copy);
    free(file->path);
}

/* An earlier copy may be the only one of what the owner wrote, so it stays. */
static char *unused_name(const char *path)
{
    char *name = xasprintf("%s.bak", path);
    struct stat unused;

    for (int number = 2; lstat(name, &unused) == 0; number++) {
        free(name);
        name = xasprintf("%s.bak%d", path, number);
    }
    return name;
}

static void drop_copy(struct saved_file *file)
{
    if (file->copy)
        unlink(file->copy);
    free(file->copy);
    file->copy = NULL;
}

int saved_file_replace(struct saved_file *file, const struct buffer *text, struct why *why)
{
    int r = 0;

    if (streq(buffer_text(text), buffer_text(&file->text)))
        return 0;
    if (file->existed) {
        file->copy = unused_name(file->path);
        r = replace_file(file->copy, &file->bytes, &file->stat);
    }
    if (r == 0)
        r = replace_file(file->path, text, &file->stat);
    file->is_replaced = r == 0;
    if (r == 0)
        return 0;
    drop_copy(file);
    return refuse("write", file->path, r, why);
}

int saved_file_restore(struct saved_file *file, struct why *why)
{
    if (!file->is_replaced)
        return 0;
    if ((file->copy ? rename(file->copy, file->path) : unlink(file->path)) < 0)
        return refuse("restore", file->path, -errno, why);
    file->is_replaced = false;
    return 0;
}
