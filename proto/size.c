#include "proto/size.h"

#include <stdlib.h>

#include "proto/base/words.h"
#include "proto/protocol.h"

/* Returns what follows it, or NULL. */
static const char *read_side(const char *text, int *side, int most)
{
    char *end;
    long number = strtol(text, &end, 10);

    *side = CLAMP(number, 8, most);
    return *side == number ? end : NULL;
}

bool size_parse(const char *text, struct size *size)
{
    text = read_side(text, &size->width, LIMIT_WIDTH);

    size_t sign = text ? leading_word(text, WORDS("x", "×")) : 0;
    text = sign ? read_side(text + sign, &size->height, LIMIT_HEIGHT) : NULL;
    return text && !*text;
}
