/* Fitting a text: trying sizes from the largest down, until text_measure says that one fits.
 *
 * Items with "overflow": "fit", questions, and the lines of a page all search in this way. They
 * differ in three things, and changing any of them would move pixels that users already have:
 * - The sizes. An item steps through the fixed fonts, unless it names sans. A page uses sans.
 * - The breaks. An item avoids a worse kind of break, and sees what is then too wide. A page breaks
 *   wherever it must, and then judges the damage; so it may wrap Chinese, which has no spaces.
 * - The height. An item counts only its ink. A question keeps room for descenders too. A page also
 *   keeps its lines off the seam of a two-colour panel (layout/page_text.c). */
#pragma once

#include "daemon/render/text.h"

/* Sizes to try, and the worst damage that is acceptable in them. The range may be empty. */
struct fit_pass {
    int largest, smallest;
    enum damage damage;
};

/* for (struct fit_search search = FIT_SEARCH(passes); fit_next(&search);) */
struct fit_search {
    const struct fit_pass *pass, *end;
    int tried, size;
};

#define FIT_SEARCH(passes) ((struct fit_search){(passes), (passes) + COUNT(passes)})

/* Moves to the next `size`, or to the next `pass` after its last size. False at the end. */
bool fit_next(struct fit_search *search);

/* Draws the text as large as fits. If `capped`, it is no larger than the pen. */
void fit_draw(struct canvas *canvas, const char *text, const struct pen *pen, bool capped,
              const struct text_box *in);

/* Draws it centred in bold sans. Draws nothing and returns false if no size in the range fits. */
bool fit_draw_heading(struct canvas *canvas, const char *text, struct fonts *fonts, int largest,
                      int smallest, struct box box);
