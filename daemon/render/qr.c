#include "daemon/render/qr.h"

#include <qrencode.h>

/* The standard asks for a quiet zone of four modules. On so few pixels larger modules help a
 * camera more, so one will do; whatever room is left adds to it. */
enum { QUIET = 1, TEXT_MOST = 7089 };

/* The lowest error correction gives the fewest modules, and a panel has no dirt to correct. */
static QRcode *encode(const char *text)
{
    if (strnlen(text, TEXT_MOST + 1) > TEXT_MOST)
        return NULL;
    return QRcode_encodeString(text, 0, QR_ECLEVEL_L, QR_MODE_8, 1);
}

int qr_least_size(const char *text)
{
    QRcode *code = encode(text);
    int size = code ? code->width + 2 * QUIET : 0;

    QRcode_free(code);
    return size;
}

bool qr_draw(struct canvas *canvas, struct box square, const char *text)
{
    QRcode *code = encode(text);
    int scale = code ? square.w / (code->width + 2 * QUIET) : 0;

    if (scale > 0) {
        int rim = (square.w - code->width * scale) / 2;

        canvas_fill(canvas, square);
        for (int i = 0; i < code->width * code->width; i++) {
            struct box module = {square.x + rim + i % code->width * scale,
                                 square.y + rim + i / code->width * scale, scale, scale};
            if (code->data[i] & 1)
                canvas_paint(canvas, module, COLOR_OFF);
        }
    }
    QRcode_free(code);
    return scale > 0;
}
