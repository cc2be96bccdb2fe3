#include "daemon/render/qr.h"

int qr_least_size(const char *text UNUSED)
{
    return -1;
}

bool qr_draw(struct canvas *canvas UNUSED, struct box square UNUSED, const char *text UNUSED)
{
    return false;
}
