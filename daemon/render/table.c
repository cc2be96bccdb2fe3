#include "daemon/render/table.h"

#include "proto/base/utf8.h"
#include "proto/protocol.h"

enum { CELL_WORDS_MOST = 3 };

struct column {
    uint16_t from, to;
};

struct table_shape {
    int rows, width, count;
    uint8_t inked[TABLE_MOST + 1]; /* For each position, how many rows have a character there: 0, 1,
                                      or 2 for more. */
    struct column columns[TABLE_MOST / 2 + 1];
};

/* The first column at or after `at`. A word after a single space in only one row, as in "Mounted
 * on", does not start a new column. */
static struct column column_from(const struct table_shape *s, int at)
{
    while (at < s->width && !s->inked[at])
        at++;

    struct column column = {at, at};
    for (int end = at, most = 0; end <= s->width; end++) {
        most = MAX(most, s->inked[end]);
        if (s->inked[end])
            continue;
        if (column.to > column.from && most != 1)
            break;
        column.to = end;
        most = 0;
    }
    return column;
}

static void find_columns(struct table_shape *s, const char *text)
{
    s->rows = 1;
    s->width = s->count = 0;
    memset(s->inked, 0, sizeof s->inked);
    for (int at = 0; *text;) {
        uint32_t code = utf8_next(&text);

        s->rows += code == '\n' && *text;
        if (code != '\n' && code != ' ' && at < TABLE_MOST) {
            s->inked[at] += s->inked[at] < 2;
            s->width = MAX(s->width, at + 1);
        }
        at = code == '\n' ? 0 : at + 1;
    }
    for (int at = 0; at < s->width; at = s->columns[s->count++].to)
        s->columns[s->count] = column_from(s, at);
}

/* 1 if the row has more than one column, 0 if not, and -1 if a cell looks like a sentence. */
static int check_row(const struct table_shape *s, const char *row)
{
    const struct column *column = s->columns;
    int words = 0, last = 0;
    bool in_word = false;

    for (int at = 0; *row && *row != '\n' && at < s->width; at++) {
        bool inked = utf8_next(&row) != ' ';

        if (inked && at > column->to) {
            column++;
            words = 0;
        }
        words += inked && !in_word;
        if (words > CELL_WORDS_MOST)
            return -1;
        in_word = inked;
        last = inked ? at : last;
    }
    return last && last > s->columns->to;
}

bool table_is(const char *text)
{
    struct table_shape s;
    int long_rows = 0;

    if (!strstr(text, "  ") || !strchr(text, '\n'))
        return false;
    find_columns(&s, text);
    for (int i = 0; i < s.rows; i++, text = strchrnul(text, '\n') + 1) {
        int result = check_row(&s, text);

        if (result < 0)
            return false;
        long_rows += result;
    }
    return long_rows > 1;
}

/* The pieces of columns that stand side by side. */
struct column_group {
    int count;
    struct column cells[LIMIT_WIDTH];
};

/* Fills the block that starts at `from`, and returns where it ends. */
static int plan_block(struct column_group *block, const struct table_shape *s, int from, int limit)
{
    block->count = 0;
    for (int used = 0; from < s->width;) {
        struct column column = column_from(s, from);
        int width = MIN(column.to - column.from, limit);

        if (used && used + 1 + width > limit)
            break;
        used += width + (used > 0);
        from = column.from + width;
        block->cells[block->count++] = (struct column){column.from, from};
    }
    return from;
}

static void add_row(struct buffer *out, const struct column_group *block, const char *row)
{
    for (int i = 0, at = 0; i < block->count && *row && *row != '\n'; i++) {
        buffer_add_text(out, i ? " " : "");
        for (; at < block->cells[i].to && *row && *row != '\n'; at++) {
            uint32_t code = utf8_next(&row);

            if (at >= block->cells[i].from)
                utf8_add(out, code);
        }
    }
    while (out->length && out->data[out->length - 1] == ' ')
        buffer_truncate(out, out->length - 1);
}

char *table_fold(const char *text, int limit, int lines)
{
    struct buffer out = {0};
    struct table_shape s;
    struct column_group block;

    find_columns(&s, text);
    for (int from = 0, done = 0; from < s.width && done < lines;) {
        const char *row = text;

        from = plan_block(&block, &s, from, CLAMP(limit, 1, LIMIT_WIDTH));
        for (int i = 0; i < s.rows && done < lines; i++, row = strchrnul(row, '\n') + 1) {
            buffer_add_text(&out, done++ ? "\n" : "");
            add_row(&out, &block, row);
        }
    }
    return buffer_take(&out);
}
