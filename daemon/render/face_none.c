#include "daemon/render/face.h"

struct face *face_open(const char *path, int size UNUSED, int *ascent UNUSED, int *descent UNUSED,
                       struct why *why)
{
    why_set(why, 0, "cannot use %s: this oledd was built without FreeType", path);
    return NULL;
}

void face_close(struct face *face UNUSED)
{
}

bool face_glyph(struct face *face UNUSED, uint32_t code UNUSED, bool with_bits UNUSED,
                struct glyph *glyph UNUSED)
{
    return false;
}
