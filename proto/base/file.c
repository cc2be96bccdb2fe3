#include "proto/base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#include "proto/base/decode.h"

int file_read_fd(int fd, size_t limit, struct buffer *out)
{
    char chunk[8192];

    for (size_t total = 0;;) {
        ssize_t got = read(fd, chunk, sizeof chunk);

        if (got < 0 && errno == EINTR)
            continue;
        if (got <= 0)
            return got < 0 ? -errno : 0;
        total += got;
        if (total > limit)
            return -EFBIG;
        buffer_add(out, chunk, got);
    }
}

int file_read(const char *path, size_t limit, struct buffer *out)
{
    int fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);

    if (fd < 0)
        return -errno;
    int r = file_read_fd(fd, limit, out);
    close(fd);
    return r;
}

int file_read_text(const char *path, size_t limit, struct buffer *out)
{
    struct buffer raw = {0};
    int r = file_read(path, limit, &raw);

    if (r == 0)
        decode_text(raw.data, raw.length, out);
    buffer_free(&raw);
    return r;
}
