#include "client/cli/input.h"

#include <errno.h>
#include <unistd.h>

#include "client/cli/output.h"
#include "proto/base/decode.h"
#include "proto/base/file.h"
#include "proto/base/plain.h"
#include "proto/protocol.h"

bool input_is_stdin(const struct command_line *line)
{
    return line->count == 0 ||
           (line->count == 1 && !line->literal && streq(line->operands[0], "-"));
}

int input_refuse_terminal(const struct command_line *line, const char *what)
{
    if (!isatty(STDIN_FILENO))
        return EXIT_DONE;
    return fail(EXIT_USAGE, "%s needs %s, as an argument or from a pipe; see oledctl %s --help",
                line->verb, what, line->verb);
}

void input_join(const struct command_line *line, int first, struct buffer *text)
{
    struct buffer raw = {0};

    for (int i = first; i < line->count; i++)
        buffer_printf(&raw, "%s%s", i > first ? " " : "", line->operands[i]);
    decode_text(raw.data, raw.length, text);
    buffer_free(&raw);
}

static void drop_line_ends(struct buffer *text)
{
    while (text->length && strchr("\r\n", text->data[text->length - 1]))
        buffer_truncate(text, text->length - 1);
}

int input_read(const struct command_line *line, struct buffer *text)
{
    struct buffer raw = {0};

    if (!input_is_stdin(line)) {
        input_join(line, 0, text);
        return EXIT_DONE;
    }
    if (line->count == 0 && input_refuse_terminal(line, "some text") != EXIT_DONE)
        return EXIT_USAGE;

    int r = file_read_fd(STDIN_FILENO, LIMIT_LINE, &raw);
    decode_text(raw.data, raw.length, text);
    drop_line_ends(text);
    buffer_free(&raw);
    if (r == -EFBIG)
        return fail(
            EXIT_FAILED,
            "the text is larger than the limit of %d MiB; use oledctl log to show its last lines",
            LIMIT_LINE >> 20);
    return r < 0 ? fail(EXIT_FAILED, "cannot read standard input: %s", strerror(-r)) : EXIT_DONE;
}

/* Trailing spaces would move a line off centre, or make the text smaller than necessary. */
static void add_without_trailing_spaces(struct buffer *out, const char *text)
{
    while (*text) {
        size_t length = strcspn(text, "\n"), kept = length;

        while (kept && text[kept - 1] == ' ')
            kept--;
        buffer_add(out, text, kept);
        buffer_add_text(out, "\n");
        text += length + (text[length] == '\n');
    }
}

char *input_clean(const char *text)
{
    struct buffer decoded = {0}, clean = {0}, trimmed = {0};

    decode_text(text, strlen(text), &decoded);
    plain_clean(&clean, buffer_text(&decoded));
    add_without_trailing_spaces(&trimmed, buffer_text(&clean));
    drop_line_ends(&trimmed);
    buffer_free(&decoded);
    buffer_free(&clean);
    return buffer_take(&trimmed);
}
