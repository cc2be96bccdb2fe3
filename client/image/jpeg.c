#include <setjmp.h>
#include <stdio.h> /* jpeglib.h needs it first. */

#include <jpeglib.h>

#include <jerror.h>

#include "client/image/exif.h"
#include "client/image/formats.h"

#if JPEG_LIB_VERSION >= 90
#define LIBJPEG "libjpeg.so.9"
#elif JPEG_LIB_VERSION >= 80
#define LIBJPEG "libjpeg.so.8"
#else
#define LIBJPEG "libjpeg.so.62"
#endif

/* clang-format off */
#define FUNCTIONS(X) \
    X(jpeg_CreateDecompress) X(jpeg_destroy_decompress) X(jpeg_finish_decompress) X(jpeg_mem_src) \
    X(jpeg_read_header) X(jpeg_read_scanlines) X(jpeg_save_markers) X(jpeg_start_decompress) \
    X(jpeg_std_error) X(jpeg_calc_output_dimensions) X(jpeg_has_multiple_scans)
/* clang-format on */

LIBRARY_DECLARE(FUNCTIONS);

enum { MAX_SCANS = 100 }; /* Encoders write about ten, and each is a pass over the whole image. */

struct jpeg_decoder {
    struct image_reader *reader;
    struct jpeg_decompress_struct jpeg;
    struct jpeg_error_mgr errors;
    struct jpeg_progress_mgr progress;
    bool one_scan; /* False until the header has been read. */
    bool ran_out;
    jmp_buf escape;
};

static void on_error(j_common_ptr jpeg)
{
    struct jpeg_decoder *d = jpeg->client_data;
    char message[JMSG_LENGTH_MAX];

    jpeg->err->format_message(jpeg, message);
    if (d->ran_out)
        image_cut_short(d->reader);
    else
        image_damaged(d->reader, message);
    longjmp(d->escape, 1);
}

/* Cameras and editors put padding before markers, which is harmless. But after a scan, bytes that
 * are not all equal may be data left over from a damaged scan. */
static void note_padding(const struct jpeg_decoder *d)
{
    const uint8_t *end = d->jpeg.src->next_input_byte;
    size_t count = d->errors.msg_parm.i[0];

    if (d->jpeg.input_scan_number == 0 || d->ran_out || count > (size_t)(end - d->reader->bytes))
        return;
    if (count > 1 && memcmp(end - count, end - count + 1, count - 1) != 0)
        d->reader->warning = "the image may be damaged: there are unexpected bytes after its data";
}

/* When data is lost, libjpeg only warns and fills in grey, so most warnings are errors here. A file
 * that lacks only its last marker is fine: a single scan that ends early gives a second warning. */
static void on_message(j_common_ptr jpeg, int level)
{
    struct jpeg_decoder *d = jpeg->client_data;
    int code = jpeg->err->msg_code;

    d->ran_out |= code == JWRN_JPEG_EOF;
    if (code == JWRN_EXTRANEOUS_DATA)
        note_padding(d);
    else if (level < 0 && code != JWRN_JFIF_MAJOR && code != JWRN_ADOBE_XFORM &&
             code != JWRN_NOT_SEQUENTIAL && !(code == JWRN_JPEG_EOF && d->one_scan))
        on_error(jpeg);
}

static void on_progress(j_common_ptr jpeg)
{
    struct jpeg_decoder *d = jpeg->client_data;

    if (d->jpeg.input_scan_number > MAX_SCANS) {
        image_fail(
            d->reader,
            "the JPEG has more than the limit of %d scans; save it without the progressive option",
            MAX_SCANS);
        longjmp(d->escape, 1);
    }
}

static struct orientation find_orientation(const struct jpeg_decompress_struct *jpeg)
{
    struct orientation orientation = {0};

    for (jpeg_saved_marker_ptr marker = jpeg->marker_list; marker; marker = marker->next)
        if (exif_orientation(marker->data, marker->data_length, &orientation))
            break;
    return orientation;
}

static void choose_output(struct jpeg_decompress_struct *jpeg, unsigned min_side)
{
    unsigned side = MIN(jpeg->image_width, jpeg->image_height);

    jpeg->out_color_space = jpeg->num_components == 4 ? JCS_CMYK : JCS_GRAYSCALE;
    jpeg->scale_num = jpeg->scale_denom = 1;
    while (min_side && jpeg->scale_denom < 8 && side / (2 * jpeg->scale_denom) >= min_side)
        jpeg->scale_denom *= 2;
}

/* CMYK files follow Photoshop, and store 255 for no ink. */
static struct pixel pixel_from_cmyk(const JSAMPLE *cmyk)
{
    return pixel_from_rgb(cmyk[0] * cmyk[3] / 255, cmyk[1] * cmyk[3] / 255,
                          cmyk[2] * cmyk[3] / 255);
}

static void read_rows(struct jpeg_decoder *d)
{
    struct jpeg_decompress_struct *jpeg = &d->jpeg;
    JSAMPARRAY rows = jpeg->mem->alloc_sarray((j_common_ptr)jpeg, JPOOL_IMAGE,
                                              jpeg->output_width * jpeg->output_components, 1);

    for (int y = 0; y < (int)jpeg->output_height; y++) {
        lib.jpeg_read_scanlines(jpeg, rows, 1);
        for (int x = 0; x < (int)jpeg->output_width; x++)
            *image_at(&d->reader->image, x, y) = jpeg->output_components == 4
                                                     ? pixel_from_cmyk(&rows[0][4 * x])
                                                     : (struct pixel){rows[0][x], 255};
    }
}

static bool decode(struct jpeg_decoder *d)
{
    struct jpeg_decompress_struct *jpeg = &d->jpeg;

    lib.jpeg_CreateDecompress(jpeg, JPEG_LIB_VERSION, sizeof *jpeg);
    jpeg->progress = &d->progress;
    lib.jpeg_mem_src(jpeg, d->reader->bytes, d->reader->length);
    lib.jpeg_save_markers(jpeg, JPEG_APP0 + 1, 0xFFFF);
    lib.jpeg_read_header(jpeg, TRUE);
    d->reader->orientation = find_orientation(jpeg);
    d->one_scan = !lib.jpeg_has_multiple_scans(jpeg) && !jpeg->arith_code;
    choose_output(jpeg, d->reader->min_side);
    lib.jpeg_calc_output_dimensions(jpeg);

    /* A single scan is shrunk while it is read, so any size works. Several need the full size in
     * memory. */
    if (!d->one_scan && !image_check_size(d->reader, jpeg->image_width, jpeg->image_height))
        return false;
    if (!image_allocate(d->reader, jpeg->output_width, jpeg->output_height))
        return false;
    lib.jpeg_start_decompress(jpeg);
    read_rows(d);
    lib.jpeg_finish_decompress(jpeg);
    return true;
}

static bool try_decode(struct jpeg_decoder *d)
{
    if (setjmp(d->escape))
        return false;
    return decode(d);
}

bool jpeg_read(struct image_reader *reader)
{
    struct jpeg_decoder d = {.reader = reader, .progress.progress_monitor = on_progress};

    if (!image_load_library(reader, LIBJPEG, symbols, COUNT(symbols)))
        return false;
    d.jpeg.client_data = &d;
    d.jpeg.err = lib.jpeg_std_error(&d.errors);
    d.errors.error_exit = on_error;
    d.errors.emit_message = on_message;

    bool ok = try_decode(&d);
    lib.jpeg_destroy_decompress(&d.jpeg);
    return ok;
}
