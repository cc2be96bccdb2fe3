#include "proto/size.h"

#include <stdlib.h>

#include "proto/base/util.h"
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
    static const char *const signs[] = {"x", "X", "×"};

    text = read_side(text, &size->width, LIMIT_WIDTH);
    for (size_t i = 0; text && i < COUNT(signs); i++) {
        if (starts_with(text, signs[i])) {
            text = read_side(text + strlen(signs[i]), &size->height, LIMIT_HEIGHT);
            return text && !*text;
        }
    }
    return false;
}
