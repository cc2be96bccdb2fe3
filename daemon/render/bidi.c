#include "daemon/render/bidi.h"

#include <dlfcn.h>
#include <fribidi.h>
#include <stdlib.h>
#include <utf8proc.h>

#include "proto/base/alloc.h"
#include "proto/base/utf8.h"

#define LIBRARY "libfribidi.so.0"

/* Matching brackets takes more than linear time, so a long text goes in pieces. */
enum { PIECE = 1024, HEBREW = 0xD6 /* As a first byte of UTF-8. */ };

/* Loaded on first use, since most panels never show these scripts. */
static struct {
    bool sought;
    __typeof__(fribidi_get_bidi_types) *types;
    __typeof__(fribidi_get_bracket_types) *brackets;
    __typeof__(fribidi_get_par_embedding_levels_ex) *levels;
    __typeof__(fribidi_get_joining_types) *joining_types;
    __typeof__(fribidi_join_arabic) *join;
    __typeof__(fribidi_shape) *shape;
    __typeof__(fribidi_reorder_line) *reorder;
} fribidi;

struct piece {
    int length;
    FriBidiChar codes[PIECE];
    FriBidiCharType types[PIECE];
    FriBidiBracketType brackets[PIECE];
    FriBidiLevel levels[PIECE];
    FriBidiArabicProp joins[PIECE];
};

static bool load_library(void)
{
    void *library = fribidi.sought ? NULL : dlopen(LIBRARY, RTLD_NOW | RTLD_LOCAL);

    fribidi.sought = true;
    if (library) {
        fribidi.types = dlsym(library, "fribidi_get_bidi_types");
        fribidi.brackets = dlsym(library, "fribidi_get_bracket_types");
        fribidi.levels = dlsym(library, "fribidi_get_par_embedding_levels_ex");
        fribidi.joining_types = dlsym(library, "fribidi_get_joining_types");
        fribidi.join = dlsym(library, "fribidi_join_arabic");
        fribidi.shape = dlsym(library, "fribidi_shape");
        fribidi.reorder = dlsym(library, "fribidi_reorder_line");
    }
    return fribidi.levels;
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

/* A long text is parted at a space where it can be, so that no word is. */
static void take_piece(struct piece *p, const char **text)
{
    for (p->length = 0; **text && p->length < (**text == ' ' ? PIECE / 2 : PIECE);)
        p->codes[p->length++] = utf8_next(text);
    fribidi.types(p->codes, p->length, p->types);
}

/* FriBidi fails only for want of memory. */
static void reorder_piece(struct piece *p, FriBidiParType base)
{
    fribidi.brackets(p->codes, p->length, p->types, p->brackets);
    if (!fribidi.levels(p->types, p->brackets, p->length, &base, p->levels))
        must(NULL);
    fribidi.shape(FRIBIDI_FLAG_SHAPE_MIRRORING, p->levels, p->length, NULL, p->codes);
    if (!fribidi.reorder(FRIBIDI_FLAG_REORDER_NSM, p->types, p->length, 0, base, p->levels,
                         p->codes, NULL))
        must(NULL);
}

static void add_piece(struct buffer *out, const struct piece *piece)
{
    for (int i = 0; i < piece->length; i++)
        if (piece->codes[i] != FRIBIDI_CHAR_FILL) /* What a ligature leaves behind. */
            utf8_add(out, piece->codes[i]);
}

void bidi_join(struct buffer *out, const char *text)
{
    struct piece *p = xcalloc(1, sizeof *p);

    while (*text) {
        take_piece(p, &text);
        memset(p->levels, 1, p->length); /* Letters that join all run from the right. */
        fribidi.joining_types(p->codes, p->length, p->joins);
        fribidi.join(p->types, p->length, p->levels, p->joins);
        fribidi.shape(FRIBIDI_FLAGS_ARABIC, p->levels, p->length, p->joins, p->codes);
        add_piece(out, p);
    }
    free(p);
}

void bidi_reorder(struct buffer *out, const char *line, bool from_right)
{
    struct piece *p = xcalloc(1, sizeof *p);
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
