#include "proto/base/buffer.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "proto/base/alloc.h"

/* Lengthens the buffer, and returns where the new bytes go. */
static char *extend(struct buffer *buffer, size_t extra)
{
    size_t start = buffer->length;

    buffer->length += extra;
    if (!buffer->data || buffer->length >= buffer->capacity) {
        buffer->capacity = MAX(buffer->length + 1, 2 * buffer->capacity + 32);
        buffer->data = xrealloc(buffer->data, buffer->capacity, 1);
    }
    buffer->data[buffer->length] = '\0';
    return buffer->data + start;
}

void buffer_add(struct buffer *buffer, const void *bytes, size_t length)
{
    if (length)
        memcpy(extend(buffer, length), bytes, length);
}

void buffer_add_text(struct buffer *buffer, const char *text)
{
    buffer_add(buffer, text, strlen(text));
}

void buffer_repeat(struct buffer *buffer, char byte, size_t count)
{
    memset(extend(buffer, count), byte, count);
}

void buffer_printf(struct buffer *buffer, const char *format, ...)
{
    va_list arguments;
    char small[128]; /* Most texts fit here, and are then formatted only once. */

    va_start(arguments, format);
    int length = vsnprintf(small, sizeof small, format, arguments);
    va_end(arguments);
    if (length < (int)sizeof small) {
        buffer_add(buffer, small, MAX(length, 0));
        return;
    }
    va_start(arguments, format);
    vsnprintf(extend(buffer, length), length + 1, format, arguments);
    va_end(arguments);
}

void buffer_add_number(struct buffer *buffer, uint64_t number, int bytes)
{
    while (bytes--)
        buffer_repeat(buffer, (char)(number >> 8 * bytes), 1);
}

void buffer_add_listed(struct buffer *buffer, const char *word)
{
    buffer_add_text(buffer, buffer->length ? ", " : "");
    buffer_add_text(buffer, word);
}

void buffer_truncate(struct buffer *buffer, size_t length)
{
    if (length < buffer->length) {
        buffer->length = length;
        buffer->data[length] = '\0';
    }
}

void buffer_drop_front(struct buffer *buffer, size_t length)
{
    if (length && length < buffer->length)
        memmove(buffer->data, buffer->data + length, buffer->length - length);
    buffer_truncate(buffer, buffer->length - MIN(length, buffer->length));
}

const char *buffer_text(const struct buffer *buffer)
{
    return buffer->data ? buffer->data : "";
}

char *buffer_take(struct buffer *buffer)
{
    char *text = xrealloc(buffer->data, buffer->length + 1, 1);

    text[buffer->length] = '\0';
    *buffer = (struct buffer){0};
    return text;
}

void buffer_free(struct buffer *buffer)
{
    free(buffer->data);
    *buffer = (struct buffer){0};
}
