#include "proto/base/suggest.h"

#include <ctype.h>

#include "proto/base/util.h"

enum { LONGEST = 32 };

/* Words that people try, which mean the same as ours but are not spelled like it. */
static const struct {
    const char *typed, *known;
} synonyms[] = {
    {"save", "keep"},       {"persist", "keep"}, {"persistent", "keep"},    {"permanent", "keep"},
    {"rotation", "rotate"}, {"flip", "rotate"},  {"orientation", "rotate"},
};

static bool same(char a, char b)
{
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* Edits that turn one word into the other, where swapping two neighbours is one edit. */
static int distance(const char *a, int a_length, const char *b, int b_length)
{
    int d[LONGEST + 1][LONGEST + 1] = {{0}};

    for (int i = 0; i <= a_length; i++) {
        for (int j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                d[i][j] = i + j;
                continue;
            }
            d[i][j] = MIN(d[i - 1][j], d[i][j - 1]) + 1;
            d[i][j] = MIN(d[i][j], d[i - 1][j - 1] + !same(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && same(a[i - 1], b[j - 2]) && same(a[i - 2], b[j - 1]))
                d[i][j] = MIN(d[i][j], d[i - 2][j - 2] + 1);
        }
    }
    return d[a_length][b_length];
}

void suggestion_offer(struct suggestion *suggestion, const char *known)
{
    size_t typed_length = strlen(suggestion->typed);
    size_t known_length = strlen(known);

    if (typed_length > LONGEST || known_length > LONGEST)
        return;
    int edits = distance(suggestion->typed, typed_length, known, known_length);
    int allowed = MIN(2, (int)MAX(typed_length, known_length) / 2);
    if (typed_length >= 3 && starts_with(known, suggestion->typed))
        edits = MIN(edits, allowed);
    for (size_t i = 0; i < COUNT(synonyms); i++)
        if (streq(synonyms[i].typed, suggestion->typed) && streq(synonyms[i].known, known))
            edits = 1;
    if (edits <= allowed && (!suggestion->best || edits < suggestion->distance)) {
        suggestion->best = known;
        suggestion->distance = edits;
    }
}
