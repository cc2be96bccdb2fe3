/* The verbs that show one piece of text: text, alert and qr. */
#include <stdlib.h>

#include "client/cli/input.h"
#include "client/verbs/verbs.h"
#include "proto/base/plain.h"
#include "proto/protocol.h"

enum { MAX_TEXT_BYTES = LIMIT_PAGE - 2 * MAX_HEADING_BYTES };

/* Gives the item the look that the options ask for. */
static cJSON *apply_style(const struct client *client, cJSON *request)
{
    static const enum option_id words[] = {OPT_FONT, OPT_ALIGN, OPT_VALIGN, OPT_OVERFLOW};
    cJSON *item = request_first_item(request);

    if (option_text(client, OPT_SCROLL))
        put_text(item, "overflow", "scroll");
    if (option_text(client, OPT_SCALE))
        put_number(item, "scale", option_number(client, OPT_SCALE, 1));
    for (size_t i = 0; i < COUNT(words); i++)
        put_text(item, option_specs[words[i]].name, option_text(client, words[i]));
    return request;
}

static cJSON *put_clean_value(cJSON *request, const char *name, const char *typed, size_t max_bytes)
{
    char *text = typed ? input_clean(typed) : NULL;

    if (text)
        request_put_page_text(request, name, text, max_bytes);
    free(text);
    return request;
}

/* A user who chooses a font expects the whole panel, so this is not a page with margins. */
static cJSON *plain_text(const char *typed)
{
    cJSON *request = request_new("draw"), *item = request_add_item(request, "text");
    char *text = input_clean(typed);

    put_text(item, "text", text);
    put_text(item, "overflow", "fit");
    put_text(item, "align", strchr(text, '\n') ? "block" : "center");
    put_text(item, "valign", "middle");
    free(text);
    return request;
}

static cJSON *text_request(const struct client *client, const char *typed)
{
    if (option_text(client, OPT_FONT) || option_text(client, OPT_SCALE))
        return apply_style(client, plain_text(typed));
    return apply_style(
        client, put_clean_value(request_new_page("big {text}"), "text", typed, MAX_TEXT_BYTES));
}

static cJSON *alert_request(const struct client *client, const char *typed)
{
    const char *icon = option_text(client, OPT_ICON), *title = option_text(client, OPT_TITLE);
    struct buffer lines = {0};

    buffer_add_text(&lines, "icon ");
    plain_escape(&lines, icon ? icon : "warning");
    buffer_printf(&lines, "\n%sbig {text}", title && *title ? "title {title}\n" : "");

    cJSON *request =
        put_clean_value(request_new_page(lines.data), "title", title, MAX_HEADING_BYTES);
    put_text(request, "screen", "alert");
    put_text(request, "priority", "alert");
    buffer_free(&lines);
    return apply_style(client, put_clean_value(request, "text", typed, MAX_TEXT_BYTES));
}

/* The text is not cleaned: a vCard needs its line ends as they are. */
static cJSON *qr_request(const struct client *client, const char *typed)
{
    const char *title = option_text(client, OPT_TITLE);
    cJSON *request = request_new_page(title ? "qr {text}\nmaybe big {title}" : "qr {text}");

    request_put_page_text(request, "text", typed, MAX_TEXT_BYTES);
    return put_clean_value(request, "title", title, MAX_HEADING_BYTES);
}

static int draw(struct client *client, cJSON *(*request)(const struct client *, const char *))
{
    struct buffer typed = {0};
    int status = input_read(&client->line, &typed);

    if (status == EXIT_DONE && typed.length == 0 && request == qr_request)
        status = fail(EXIT_FAILED, "there is no text for the QR code; expected for example: "
                                   "oledctl qr https://example.org");
    if (status == EXIT_DONE)
        status = client_run(client, request(client, buffer_text(&typed)), NULL);
    buffer_free(&typed);
    return status;
}

int verb_text(struct client *client)
{
    return draw(client, text_request);
}

int verb_alert(struct client *client)
{
    return draw(client, alert_request);
}

int verb_qr(struct client *client)
{
    return draw(client, qr_request);
}
