/* The verbs that show one piece of text: text, alert and qr. */
#include <stdlib.h>

#include "client/input.h"
#include "client/layout.h"
#include "client/verbs.h"

/* Gives the last item the look that the options ask for. */
static cJSON *styled(const struct client *client, cJSON *request)
{
    static const enum option_id words[] = {OPT_FONT, OPT_ALIGN, OPT_VALIGN, OPT_OVERFLOW};
    const cJSON *items = json_get(request, "items");
    cJSON *item = cJSON_GetArrayItem(items, cJSON_GetArraySize(items) - 1);

    if (option_text(client, OPT_SCROLL))
        put_text(item, "overflow", "scroll");
    if (option_text(client, OPT_SCALE))
        put_number(item, "scale", option_number(client, OPT_SCALE, 1));
    for (size_t i = 0; i < COUNT(words); i++)
        put_text(item, option_specs[words[i]].name, option_text(client, words[i]));
    return request;
}

/* NULL if there is none. The caller frees it. */
static char *clean_title(const struct client *client)
{
    return option_text(client, OPT_TITLE) ? input_clean(option_text(client, OPT_TITLE)) : NULL;
}

int verb_text(struct client *client)
{
    struct buffer typed = {0};
    int status = input_read(client, &typed);
    char *text = input_clean(buffer_text(&typed));

    if (status == EXIT_DONE)
        status = client_do(client, styled(client, layout_text(text)), NULL);
    buffer_free(&typed);
    free(text);
    return status;
}

static cJSON *alert_request(const struct client *client, struct size size, const char *typed)
{
    const char *icon = option_text(client, OPT_ICON);
    char *title = clean_title(client), *text = input_clean(typed);
    cJSON *request = styled(client, layout_alert(size, icon ? icon : "warning", title, text));

    put_text(request, "screen", "alert");
    put_text(request, "priority", "alert");
    free(title);
    free(text);
    return request;
}

/* The text is not cleaned: a vCard needs its line ends as they are. */
static cJSON *qr_request(const struct client *client, struct size size, const char *typed)
{
    char *title = clean_title(client);
    cJSON *request = layout_qr(size, title, typed);

    free(title);
    return request;
}

static int draw_sized(struct client *client,
                      cJSON *(*request)(const struct client *, struct size, const char *))
{
    struct buffer typed = {0};
    struct size size;
    int status = input_read(client, &typed);

    if (status == EXIT_DONE && typed.length == 0 && request == qr_request)
        status = complain(EXIT_FAILED, "there is no text to make a code of");
    if (status == EXIT_DONE && (status = client_size(client, &size)) == EXIT_DONE)
        status = client_do(client, request(client, size, buffer_text(&typed)), NULL);
    buffer_free(&typed);
    return status;
}

int verb_alert(struct client *client)
{
    return draw_sized(client, alert_request);
}

int verb_qr(struct client *client)
{
    return draw_sized(client, qr_request);
}
