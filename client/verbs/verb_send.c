/* Requests from files, pretty-printed or one to a line. A file is checked whole before any of it
 * is sent; a pipe's requests are sent as they come. */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "client/cli/input.h"
#include "client/verbs/verbs.h"
#include "proto/base/alloc.h"
#include "proto/base/decode.h"
#include "proto/locate.h"
#include "proto/protocol.h"

enum { MAX_SOURCE_BYTES = 16 * LIMIT_LINE }; /* One request, with room for indentation. */

struct source {
    struct client *client;
    const char *name;
    int fd;
    bool checking; /* Nothing is to be sent. */
    bool ended;
    bool refused; /* The daemon refused a request. The others are still sent. */
    int requests;

    struct decoder decoder;
    struct buffer partial; /* The text after the last line end. A JSON token never crosses one. */
    struct buffer lines;   /* Complete lines that are not handled yet. */
    int line;              /* The number of the first of them. */
};

/* Whether a successful reply holds more than "ok", and so is worth printing. */
static bool has_result(const cJSON *reply)
{
    const cJSON *field;

    cJSON_ArrayForEach (field, reply)
        if (!streq(field->string, "ok") && !streq(field->string, "id") &&
            !streq(field->string, "shown"))
            return get_bool(reply, "ok");
    return false;
}

static int line_at(const struct source *source, const char *text, size_t offset)
{
    return source->line + json_line_at(text, offset) - 1;
}

static void handle_reply(struct source *source, const cJSON *reply, const char *text)
{
    if (!client_print_json(source->client) && has_result(reply))
        output_line(buffer_text(&source->client->connection.line));
    if (get_bool(reply, "ok"))
        return;

    size_t offset = locate_field(text, get_text(reply, "field"));
    char *place = xasprintf("%s:%d", source->name, line_at(source, text, offset));
    reply_check(reply, place);
    source->refused = true;
    free(place);
}

/* Drops the white space from well-formed JSON. cJSON_Minify() misreads "\\". */
static void add_minified(struct buffer *out, const char *text, size_t length)
{
    bool quoted = false;

    for (const char *end = text + length; text < end;) {
        size_t size = *text == '\\' ? 2 : 1;

        quoted ^= *text == '"';
        if (quoted || !strchr(" \t\r\n", *text))
            buffer_add(out, text, size);
        text += size;
    }
}

/* Numbers stay as they were written, unless options change the request. */
static char *compact(const struct client *client, cJSON *request, const char *text, size_t length)
{
    bool is_page = json_get(request, "items") && !json_get(request, "cmd");
    struct buffer line = {0};

    if (is_page)
        put_text(request, "cmd", "draw");
    if (client_apply_options(client, request) || is_page)
        json_print(&line, request);
    else
        add_minified(&line, text, length);
    return buffer_take(&line);
}

/* A plain list of items is a page. Takes ownership of `json`. */
static cJSON *as_request(cJSON *json)
{
    if (!cJSON_IsArray(json) || json_get(json->child, "cmd"))
        return json;

    cJSON *page = must(cJSON_CreateObject());
    put(page, "items", json);
    return page;
}

static int refuse_size(const struct source *source)
{
    return fail(EXIT_FAILED, "%s:%d: the request is larger than the limit of %d MiB", source->name,
                source->line, LIMIT_LINE >> 20);
}

static int send_request(struct source *source, cJSON *request, const char *text, size_t length)
{
    char *line = compact(source->client, request, text, length);
    cJSON *reply = NULL;
    int status = EXIT_DONE;

    if (!cJSON_IsObject(request))
        status = fail(EXIT_FAILED,
                      "%s:%d: this is not a request; expected an object such as "
                      "{\"cmd\":\"next\"}, or a list of items to draw",
                      source->name, source->line);
    else if (strlen(line) > LIMIT_LINE)
        status = refuse_size(source);
    else if (!source->checking)
        status = client_send_text(source->client, line, &reply);
    if (reply)
        handle_reply(source, reply, text);
    source->requests++;
    cJSON_Delete(reply);
    free(line);
    return status;
}

static const char *advance(struct source *source, const char *text, size_t length)
{
    source->line = line_at(source, text, length);
    return text + length;
}

static int refuse_syntax(const struct source *source, const char *text,
                         const struct json_scan *scan)
{
    if (!text[scan->end])
        return fail(EXIT_FAILED,
                    "%s:%d: the request that starts here is not finished; is a } or ] missing?",
                    source->name, source->line);
    return fail(EXIT_FAILED, "%s:%d: %s", source->name, line_at(source, text, scan->end),
                scan->problem);
}

/* Handles every complete request. */
static int send_lines(struct source *source)
{
    const char *start = buffer_text(&source->lines), *end = start + source->lines.length;
    const char *text = advance(source, start, strspn(start, " \t\r\n"));
    int status = EXIT_DONE;

    while (status == EXIT_DONE && text < end) {
        struct json_scan scan;
        cJSON *request = json_parse_first(text, end - text, &scan);

        if (!request && text + scan.end == end && !source->ended)
            break;
        if (!request)
            return refuse_syntax(source, text, &scan);
        request = as_request(request);
        status = send_request(source, request, text, scan.end);
        text = advance(source, text, scan.end);
        cJSON_Delete(request);
    }
    buffer_drop_front(&source->lines, text - start);
    return status;
}

static int read_lines(struct source *source)
{
    char chunk[65536];
    ssize_t got = read(source->fd, chunk, sizeof chunk);

    if (got < 0)
        return fail(EXIT_FAILED, "%s: %s", source->name, strerror(errno));
    source->ended = got == 0;
    if (source->ended)
        decoder_finish(&source->decoder, &source->partial);
    else
        decoder_feed(&source->decoder, chunk, got, &source->partial);

    const char *text = buffer_text(&source->partial), *last = strrchr(text, '\n');
    size_t whole = source->ended ? source->partial.length : last ? (size_t)(last + 1 - text) : 0;
    buffer_add(&source->lines, text, whole);
    buffer_drop_front(&source->partial, whole);
    if (source->lines.length + source->partial.length > MAX_SOURCE_BYTES)
        return refuse_size(source);
    return EXIT_DONE;
}

static int process_source(struct source source)
{
    int status = EXIT_DONE;

    while (status == EXIT_DONE && !source.ended)
        if ((status = read_lines(&source)) == EXIT_DONE)
            status = send_lines(&source);
    decoder_finish(&source.decoder, &source.partial);
    buffer_free(&source.partial);
    buffer_free(&source.lines);
    if (status == EXIT_DONE && !source.requests)
        return fail(EXIT_FAILED, "%s: there is no request; expected one such as {\"cmd\":\"next\"}",
                    source.name);
    return status == EXIT_DONE && source.refused ? EXIT_FAILED : status;
}

static int send_open_file(struct client *client, const char *name, int fd)
{
    struct source source = {.client = client, .name = name, .fd = fd, .line = 1};
    off_t start = lseek(fd, 0, SEEK_CUR);
    struct stat file;

    if (fstat(fd, &file) == 0 && S_ISREG(file.st_mode)) {
        source.checking = true;
        if (process_source(source) != EXIT_DONE)
            return EXIT_FAILED;
        lseek(fd, start, SEEK_SET);
        source.checking = false;
    }
    return process_source(source);
}

static int send_file(struct client *client, const char *path)
{
    if (streq(path, "-"))
        return send_open_file(client, "standard input", STDIN_FILENO);

    int fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
    if (fd < 0)
        return fail(EXIT_FAILED, "%s: %s", path, strerror(errno));
    int status = send_open_file(client, path, fd);
    close(fd);
    return status;
}

int verb_send(struct client *client)
{
    int status = EXIT_DONE;

    if (client->line.count == 0)
        return input_refuse_terminal(&client->line, "a file") == EXIT_DONE ? send_file(client, "-")
                                                                           : EXIT_USAGE;
    for (int i = 0; status == EXIT_DONE && i < client->line.count; i++)
        status = send_file(client, client->line.operands[i]);
    return status;
}
