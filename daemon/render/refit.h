#pragma once

#include "daemon/render/font.h"

/* Fits a glyph from another font into a line of sans: enlarged with the line, and with its most
 * alike rows merged if it is too tall. The bits go to `scratch`; with NULL it only measures. */
struct glyph glyph_refit(struct glyph glyph, const struct font *sans, struct canvas *scratch);
