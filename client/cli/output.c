#include "client/cli/output.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "client/image/encode.h"
#include "proto/base/alloc.h"
#include "proto/base/plain.h"
#include "proto/base/utf8.h"

enum { COLUMN_GAP = 2 };

static struct buffer *collected_errors;

void output_collect_errors(struct buffer *errors)
{
    collected_errors = errors;
}

int fail(int status, const char *format, ...)
{
    struct buffer safe = {0};
    va_list arguments;
    char *message;

    va_start(arguments, format);
    int length = vasprintf(&message, format, arguments);
    va_end(arguments);
    plain_escape(&safe, must(length < 0 ? NULL : message));
    if (collected_errors)
        buffer_add_text(collected_errors, buffer_text(&safe));
    else
        fprintf(stderr, "oledctl: %s\n", buffer_text(&safe));
    buffer_free(&safe);
    free(message);
    return status;
}

void output_line(const char *text)
{
    struct buffer safe = {0};

    plain_escape(&safe, text);
    puts(buffer_text(&safe));
    fflush(stdout);
    buffer_free(&safe);
}

bool output_has_suffix(const char *path, const char *suffix)
{
    const char *end = streq(path, "-") ? ".png" : strrchr(path, '.');

    return end && strcasecmp(end, suffix) == 0;
}

int output_file(const char *path, const struct buffer *bytes)
{
    FILE *file = streq(path, "-") ? stdout : fopen(path, "wbe");
    bool ok = file && fwrite(bytes->data, bytes->length, 1, file) == 1;

    if (file && file != stdout && fclose(file) != 0)
        ok = false;
    return ok ? EXIT_DONE : fail(EXIT_FAILED, "cannot write %s: %s", path, strerror(errno));
}

int output_check_picture_name(const char *path)
{
    if (output_has_suffix(path, ".png") || output_has_suffix(path, ".pbm"))
        return EXIT_DONE;
    return fail(EXIT_USAGE, "%s: the file name must end in .png or .pbm, for example: panel.png",
                path);
}

int output_picture(const char *path, const struct canvas *canvas)
{
    struct buffer bytes = {0};

    (output_has_suffix(path, ".pbm") ? encode_pbm : encode_png)(&bytes, canvas);

    int status = output_file(path, &bytes);
    buffer_free(&bytes);
    return status;
}

static void describe_members(struct buffer *out, const cJSON *container)
{
    const cJSON *member;

    cJSON_ArrayForEach (member, container) {
        buffer_add_text(out, member == container->child ? "" : ", ");
        if (member->string)
            buffer_printf(out, "%s ", member->string);
        output_describe(out, member);
    }
}

void output_describe(struct buffer *out, const cJSON *value)
{
    if (cJSON_IsString(value))
        buffer_add_text(out, value->valuestring);
    else if (cJSON_IsNumber(value) && value->valuedouble > -1e-4 && value->valuedouble < 1e-4)
        json_add_number(out, value->valuedouble);
    else if (cJSON_IsNumber(value))
        buffer_printf(out, "%.15g", value->valuedouble);
    else if (cJSON_IsBool(value))
        buffer_add_text(out, cJSON_IsTrue(value) ? "yes" : "no");
    else if (cJSON_IsArray(value) || cJSON_IsObject(value))
        describe_members(out, value);
    else
        buffer_add_text(out, "--");
}

void table_add(struct table *table, const char *text)
{
    size_t start = table->cells.length;
    size_t *width = &table->widths[table->count++ % table->columns];

    plain_escape(&table->cells, text);
    buffer_repeat(&table->cells, '\0', 1);
    *width = MAX(*width, utf8_length(table->cells.data + start));
}

void table_add_value(struct table *table, const cJSON *value)
{
    struct buffer text = {0};

    output_describe(&text, value);
    table_add(table, buffer_text(&text));
    buffer_free(&text);
}

void table_print(struct table *table)
{
    const char *cell = buffer_text(&table->cells);

    for (size_t i = 0; i < table->count; i++, cell += strlen(cell) + 1) {
        size_t column = i % table->columns;

        if (column == table->columns - 1)
            puts(cell);
        else
            printf("%s%*s", cell, (int)(table->widths[column] - utf8_length(cell) + COLUMN_GAP),
                   "");
    }
    buffer_free(&table->cells);
}
