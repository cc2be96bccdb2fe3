/* A font file, through FreeType. A build without it has face_none.c in place of face.c. */
#pragma once

#include "daemon/render/font.h"

/* `size` is in pixels, or 0 for the font's own. NULL on failure. */
struct face *face_open(const char *path, int size, int *ascent, int *descent, struct why *why);
void face_close(struct face *face);

/* False if the font lacks the character. */
bool face_glyph(struct face *face, uint32_t code, bool with_bits, struct glyph *glyph);
