#include <errno.h>
#include <unistd.h>

#include "client/cli/input.h"
#include "client/image/convert.h"
#include "client/verbs/verbs.h"
#include "proto/base/alloc.h"
#include "proto/base/file.h"
#include "proto/picture_text.h"

enum {
    FRAME_JSON_BYTES = 32,     /* Bytes of JSON around a frame's data. */
    REQUEST_JSON_BYTES = 2048, /* Bytes of JSON around all frames, with the longest screen name. */
    OVERSAMPLING = 4,          /* How many pixels of a photograph to decode for each pixel shown. */
};

struct frame_list {
    struct conversion conversion;
    cJSON *frames;
    int count;
    cJSON *last;          /* The last of the frames, */
    struct canvas canvas; /* its picture, */
    int64_t milliseconds; /* and how long it stays. */
};

static int max_frames(const struct canvas *canvas)
{
    return (LIMIT_LINE - REQUEST_JSON_BYTES) /
           ((canvas_packed_size(canvas) + 2) / 3 * 4 + FRAME_JSON_BYTES);
}

/* Frames that look the same after conversion are joined into one. */
static bool take_frame(struct image_reader *reader, const struct image *frame, int milliseconds)
{
    struct frame_list *list = reader->context;
    struct canvas canvas;

    convert(&list->conversion, frame, &canvas);
    if (!list->last || !canvas_equals(&canvas, &list->canvas)) {
        if (++list->count > max_frames(&canvas))
            return image_fail(
                reader,
                "the animation is too long: the limit is %d MiB, which is %d frames of %dx%d",
                LIMIT_LINE >> 20, max_frames(&canvas), canvas.width, canvas.height);
        list->last = must(cJSON_CreateObject());
        list->canvas = canvas;
        list->milliseconds = 0;
        cJSON_AddItemToArray(list->frames, list->last);
        put_picture(list->last, &canvas);
    }
    list->milliseconds += milliseconds;
    put_number(list->last, "delay", list->milliseconds / 1000.0);
    return true;
}

static cJSON *image_request(const struct frame_list *list)
{
    const struct canvas *canvas = &list->canvas;
    struct box box = {(list->conversion.width - canvas->width) / 2,
                      (list->conversion.height - canvas->height) / 2, canvas->width,
                      canvas->height};
    cJSON *request = request_new("draw");
    cJSON *item = request_add_box(request, "bitmap", box);

    if (list->count == 1)
        put_picture(item, canvas);
    else
        put(item, "frames", cJSON_Duplicate(list->frames, true));
    return request;
}

static struct conversion conversion_for(const struct client *client, struct size size)
{
    enum dither fallback = option_text(client, OPT_THRESHOLD) ? DITHER_THRESHOLD : DITHER_AUTO;

    return (struct conversion){
        .width = size.width,
        .height = size.height,
        .resize = option_number(client, OPT_RESIZE, RESIZE_FIT),
        .dither = option_number(client, OPT_DITHER, fallback),
        .threshold = (option_number(client, OPT_THRESHOLD, 50) * 255 + 99) / 100,
        .invert = option_text(client, OPT_INVERT) != NULL,
    };
}

/* If an animated PNG cannot be played, falls back to its still picture. */
static bool read_frames(struct image_reader *reader, const char *name)
{
    struct frame_list *list = reader->context, blank = *list;
    struct image_reader fresh = *reader;
    bool ok = image_read(reader);

    if (ok || !reader->has_still)
        return ok;
    print_warning("%s: only the first frame is shown: %s", name, reader->problem);
    *list = blank;
    *reader = fresh;
    reader->want_still = true;
    return image_read(reader);
}

static int show(struct client *client, const char *name, struct image_reader *reader)
{
    struct size size;
    int status = client_size(client, &size);

    if (status != EXIT_DONE)
        return status;

    struct frame_list list = {conversion_for(client, size), must(cJSON_CreateArray())};
    reader->take_frame = take_frame;
    reader->context = &list;
    if (read_frames(reader, name))
        status = client_run(client, image_request(&list), NULL);
    else
        status = fail(EXIT_FAILED, "%s: %s", name, reader->problem);
    cJSON_Delete(list.frames);
    return status;
}

struct picture_maker {
    struct conversion conversion;
    struct buffer text;
};

/* Dithered pixels cannot be resized later, so each room that a page may have gets its own size. A
 * small image is not enlarged. */
static bool take_first_frame(struct image_reader *reader, const struct image *frame,
                             int milliseconds UNUSED)
{
    static const int sides[] = {60, 48, 38, 30, 22, 16, 8};
    struct picture_maker *maker = reader->context;
    struct conversion *conversion = &maker->conversion;
    int longest = MAX(frame->width, frame->height);
    struct canvas canvas;

    if (maker->text.length)
        return true;
    conversion->width = conversion->height = MIN(longest, LIMIT_WIDTH);
    convert(conversion, frame, &canvas); /* Only a large size shows whether it is two-tone. */
    conversion->dither = conversion->dither == DITHER_AUTO ? DITHER_THRESHOLD : conversion->dither;
    for (size_t i = 0; i < COUNT(sides); i++) {
        if (i + 1 < COUNT(sides) && longest <= sides[i + 1])
            continue;
        conversion->width = conversion->height = MIN(sides[i], longest);
        convert(conversion, frame, &canvas);
        picture_text_add(&maker->text, &canvas);
    }
    return true;
}

static int print_as_text(struct client *client, const char *name, struct image_reader *reader)
{
    struct picture_maker maker = {conversion_for(client, (struct size){0})};

    reader->take_frame = take_first_frame;
    reader->context = &maker;
    reader->want_still = true;

    bool ok = image_read(reader);
    if (ok)
        output_line(maker.text.data);
    buffer_free(&maker.text);
    return ok ? EXIT_DONE : fail(EXIT_FAILED, "%s: %s", name, reader->problem);
}

static int read_file(struct client *client,
                     int (*use)(struct client *, const char *name, struct image_reader *))
{
    bool piped = input_is_stdin(&client->line);
    const char *name = piped ? "standard input" : client->line.operands[0];
    struct buffer file = {0};
    int status;

    if (piped && input_refuse_terminal(&client->line, "a file") != EXIT_DONE)
        return EXIT_USAGE;

    int r = piped ? file_read_fd(STDIN_FILENO, IMAGE_MAX_BYTES, &file)
                  : file_read(name, IMAGE_MAX_BYTES, &file);
    struct image_reader reader = {
        .bytes = (const uint8_t *)buffer_text(&file),
        .length = file.length,
        .max_pixels = IMAGE_MAX_PIXELS,
        .min_side = option_number(client, OPT_RESIZE, RESIZE_FIT) == RESIZE_ACTUAL
                        ? 0
                        : OVERSAMPLING * MAX(LIMIT_WIDTH, LIMIT_HEIGHT),
    };
    if (r == -EFBIG)
        status = fail(EXIT_FAILED, "%s: the file is larger than the limit of %d MiB", name,
                      IMAGE_MAX_BYTES >> 20);
    else if (r < 0)
        status = fail(EXIT_FAILED, "%s: %s", name, strerror(-r));
    else
        status = use(client, name, &reader);
    if (status == EXIT_DONE && reader.warning)
        print_warning("%s: %s", name, reader.warning);
    buffer_free(&file);
    return status;
}

int verb_image(struct client *client)
{
    return read_file(client, show);
}

int verb_picture(struct client *client)
{
    return read_file(client, print_as_text);
}
