#include "daemon/render/table.h"

#include "proto/base/utf8.h"

enum { CELL_WORDS_MOST = 3 };

struct survey {
    int rows, width;
    uint16_t inked[TABLE_MOST + 2]; /* For each position, the rows that have no space there. */
};

struct column {
    int from, to;
};

static void survey(struct survey *s, const char *text)
{
    *s = (struct survey){.rows = 1};
    for (int at = 0; *text;) {
        uint32_t code = utf8_next(&text);

        s->rows += code == '\n' && *text;
        if (code != '\n' && code != ' ') {
            s->inked[at]++;
            s->width = MAX(s->width, at + 1);
        }
        at = code == '\n' ? 0 : at + 1;
    }
}

/* A word that one row alone has after a single space, as in "Mounted on", is no new column. */
static struct column column_from(const struct survey *s, int at)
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

/* Whether the row goes on past the first column; -1 if one of its cells reads as a sentence. */
static int judge_row(const struct survey *s, const char *row)
{
    struct column first = column_from(s, 0), column = first;
    int words = 0, at = 0, last = 0;

    for (bool in_word = false; *row && *row != '\n'; at++) {
        bool inked = utf8_next(&row) != ' ';

        if (inked && at > column.to) {
            column = column_from(s, column.to);
            words = 0;
        }
        words += inked && !in_word;
        if (words > CELL_WORDS_MOST)
            return -1;
        in_word = inked;
        last = inked ? at : last;
    }
    return last > first.to;
}

bool table_is(const char *text)
{
    struct survey s;
    int long_rows = 0;

    if (!strstr(text, "  ") || !strchr(text, '\n'))
        return false;
    survey(&s, text);
    for (int i = 0; i < s.rows; i++, text = strchrnul(text, '\n') + 1) {
        int verdict = judge_row(&s, text);

        if (verdict < 0)
            return false;
        long_rows += verdict;
    }
    return long_rows > 1;
}

static void add_cell(struct buffer *out, const char *row, struct column column)
{
    for (int at = 0; at < column.to; at++) {
        uint32_t code = *row && *row != '\n' ? utf8_next(&row) : ' ';

        if (at >= column.from)
            utf8_add(out, code);
    }
}

/* Adds one row's part of the block that starts at `from`, and returns where the block ends. */
static int add_row(struct buffer *out, const struct survey *s, const char *row, int from, int limit)
{
    for (int used = 0; from < s->width;) {
        struct column column = column_from(s, from);
        int width = MIN(column.to - column.from, limit);

        if (used && used + 1 + width > limit)
            break;
        buffer_add_text(out, used ? " " : "");
        add_cell(out, row, (struct column){column.from, column.from + width});
        used += width + (used > 0);
        from = column.from + width;
    }
    while (out->length && out->data[out->length - 1] == ' ')
        buffer_truncate(out, out->length - 1);
    return from;
}

char *table_fold(const char *text, int limit)
{
    struct buffer out = {0};
    struct survey s;

    survey(&s, text);
    for (int from = 0, to = 0; from < s.width && out.length < TABLE_MOST; from = to) {
        const char *row = text;

        for (int i = 0; i < s.rows; i++, row = strchrnul(row, '\n') + 1) {
            buffer_add_text(&out, from || i ? "\n" : "");
            to = add_row(&out, &s, row, from, MAX(limit, 1));
        }
    }
    return buffer_take(&out);
}
