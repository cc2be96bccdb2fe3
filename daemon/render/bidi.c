#include "daemon/render/bidi.h"

#include <fribidi.h>
#include <stdlib.h>
#include <utf8proc.h>

#include "proto/base/alloc.h"
#include "proto/base/library.h"
#include "proto/base/utf8.h"

#define LIBRARY "libfribidi.so.0"

/* Matching brackets takes more than linear time, so a long text goes in pieces. */
enum { PIECE = 1024, HEBREW = 0xD6 /* As a first byte of UTF-8. */ };

/* Loaded on first use, since most panels never show these scripts. */
/* clang-format off */
#define FUNCTIONS(X) \
    X(fribidi_get_bidi_types) X(fribidi_get_bracket_types) \
    X(fribidi_get_par_embedding_levels_ex) X(fribidi_get_joining_types) X(fribidi_join_arabic) \
    X(fribidi_shape) X(fribidi_reorder_line)
/* clang-format on */

LIBRARY_DECLARE(FUNCTIONS);

struct bidi_piece {
    int length;
    FriBidiChar codes[PIECE];
    FriBidiCharType types[PIECE];
    FriBidiBracketType brackets[PIECE];
    FriBidiLevel levels[PIECE];
    FriBidiArabicProp joins[PIECE];
};

static bool load_library(void)
{
    static bool tried, found;

    if (!tried)
        found = library_load(LIBRARY, symbols, COUNT(symbols));
    tried = true;
    return found;
}

static int class_of(uint32_t code)
{
    return utf8proc_get_property(code)->bidi_class;
}

static bool is_from_right(int class)
{
    return class == UTF8PROC_BIDI_CLASS_R || class == UTF8PROC_BIDI_CLASS_AL;
}

bool bidi_is_needed(const char *text, size_t length)
{
    for (const char *end = text + length; text < end;)
        if ((uint8_t)*text < HEBREW)
            text++;
        else if (is_from_right(class_of(utf8_next(&text))))
            return load_library();
    return false;
}

bool bidi_starts_at_right(const char *text)
{
    for (int seen = 0; seen < PIECE && *text && *text != '\n'; seen++) {
        int class = class_of(utf8_next(&text));

        if (class == UTF8PROC_BIDI_CLASS_L || is_from_right(class))
            return is_from_right(class);
    }
    return false;
}

/* Splits a long text at a space if it can, so that words stay whole. */
static void take_piece(struct bidi_piece *p, const char **text)
{
    for (p->length = 0; **text && p->length < (**text == ' ' ? PIECE / 2 : PIECE);)
        p->codes[p->length++] = utf8_next(text);
    lib.fribidi_get_bidi_types(p->codes, p->length, p->types);
}

/* FriBidi fails only when memory runs out. */
static void reorder_piece(struct bidi_piece *p, FriBidiParType base)
{
    lib.fribidi_get_bracket_types(p->codes, p->length, p->types, p->brackets);
    if (!lib.fribidi_get_par_embedding_levels_ex(p->types, p->brackets, p->length, &base,
                                                 p->levels))
        must(NULL);
    lib.fribidi_shape(FRIBIDI_FLAG_SHAPE_MIRRORING, p->levels, p->length, NULL, p->codes);
    if (!lib.fribidi_reorder_line(FRIBIDI_FLAG_REORDER_NSM, p->types, p->length, 0, base, p->levels,
                                  p->codes, NULL))
        must(NULL);
}

static void add_piece(struct buffer *out, const struct bidi_piece *piece)
{
    for (int i = 0; i < piece->length; i++)
        if (piece->codes[i] != FRIBIDI_CHAR_FILL) /* What a ligature leaves behind. */
            utf8_add(out, piece->codes[i]);
}

void bidi_join(struct buffer *out, const char *text)
{
    struct bidi_piece *p = xcalloc(1, sizeof *p);

    while (*text) {
        take_piece(p, &text);
        memset(p->levels, 1, p->length); /* Letters that join all run from the right. */
        lib.fribidi_get_joining_types(p->codes, p->length, p->joins);
        lib.fribidi_join_arabic(p->types, p->length, p->levels, p->joins);
        lib.fribidi_shape(FRIBIDI_FLAGS_ARABIC, p->levels, p->length, p->joins, p->codes);
        add_piece(out, p);
    }
    free(p);
}

void bidi_reorder(struct buffer *out, const char *line, bool from_right)
{
    struct bidi_piece *p = xcalloc(1, sizeof *p);
    struct buffer seen = {0};
    size_t start = out->length;

    while (*line) {
        take_piece(p, &line);
        reorder_piece(p, from_right ? FRIBIDI_PAR_RTL : FRIBIDI_PAR_LTR);
        buffer_truncate(&seen, 0);
        add_piece(&seen, p);
        buffer_add(out, seen.data, seen.length);
        if (from_right && seen.length) { /* Each further piece goes to the left of the rest. */
            memmove(out->data + start + seen.length, out->data + start,
                    out->length - start - seen.length);
            memcpy(out->data + start, seen.data, seen.length);
        }
    }
    buffer_free(&seen);
    free(p);
}
