/* The verbs that ask, and print the answer for people. */
#include <stdio.h>

#include "client/verbs/verbs.h"
#include "proto/base/duration.h"
#include "proto/protocol.h"

static int report(struct client *client, void (*fill)(struct table *, const cJSON *))
{
    struct table table = {0};
    cJSON *reply;
    int status = client_run(client, request_new(client->line.verb), &reply);

    if (reply && !option_text(client, OPT_JSON))
        fill(&table, reply);
    table_print(&table);
    cJSON_Delete(reply);
    return status;
}

static void fill_fields(struct table *table, const cJSON *reply)
{
    const cJSON *field, *warnings = json_get(reply, "warnings");

    table->columns = 2;
    cJSON_ArrayForEach (field, reply) {
        if (streq(field->string, "ok") || field == warnings ||
            (cJSON_IsString(field) && !*field->valuestring) ||
            (cJSON_IsArray(field) && !field->child))
            continue;
        table_add(table, field->string);
        table_add_value(table, field);
    }
    cJSON_ArrayForEach (field, warnings) {
        table_add(table, "warning");
        table_add_value(table, field);
    }
}

int verb_status_or_info(struct client *client)
{
    return report(client, fill_fields);
}

static void fill_values(struct table *table, const cJSON *reply)
{
    const cJSON *value;

    table->columns = 2;
    table_add(table, "NAME");
    table_add(table, "VALUE");
    cJSON_ArrayForEach (value, json_get(reply, "values")) {
        table_add(table, value->string ? value->string : "");
        table_add_value(table, value);
    }
}

int verb_values(struct client *client)
{
    return report(client, fill_values);
}

static void add_time_left(struct table *table, const cJSON *ttl)
{
    struct buffer text = {0};

    if (cJSON_IsNumber(ttl)) /* Rounded up, so that --ttl 1h is not listed as 59m. */
        duration_print_short(&text, ttl->valuedouble + 0.999);
    else
        output_describe(&text, ttl);
    table_add(table, buffer_text(&text));
    buffer_free(&text);
}

static void fill_screens(struct table *table, const cJSON *reply)
{
    static const char *const headings[] = {"NAME", "PRIORITY", "TTL", "VISIBLE"};
    const cJSON *screen;

    table->columns = COUNT(headings);
    for (size_t i = 0; i < COUNT(headings); i++)
        table_add(table, headings[i]);
    cJSON_ArrayForEach (screen, json_get(reply, "screens")) {
        table_add(table, get_text(screen, "name"));
        table_add(table, get_text(screen, "priority"));
        if (get_bool(screen, "kept"))
            table_add(table, "kept");
        else
            add_time_left(table, json_get(screen, "ttl"));
        table_add_value(table, json_get(screen, "visible"));
    }
}

int verb_list(struct client *client)
{
    return report(client, fill_screens);
}

/* The name of the button under [gpio] is left out, because scripts expect exactly two words. */
static bool is_left_out(const cJSON *field)
{
    const char *text = cJSON_GetStringValue(field);

    return streq(field->string, "data") || streq(field->string, "action") || (text && !*text) ||
           (text && streq(field->string, "name") && streq(text, PLAIN_BUTTON));
}

static void print_event(const cJSON *event)
{
    struct buffer line = {0};
    const cJSON *field;

    cJSON_ArrayForEach (field, event) {
        if (is_left_out(field))
            continue;
        buffer_add_text(&line, line.length ? " " : "");
        output_describe(&line, field);
    }
    output_line(buffer_text(&line));
    buffer_free(&line);
}

static cJSON *subscription(const struct command_line *line)
{
    static const char *const defaults[] = {"screen", "panel", "button"};

    return line->count ? request_new_subscription((const char *const *)line->operands, line->count)
                       : request_new_subscription(defaults, COUNT(defaults));
}

int verb_events(struct client *client)
{
    int status = client_query(client, subscription(&client->line), NULL);
    cJSON *event;

    if (status != EXIT_DONE || option_text(client, OPT_PRINT))
        return status;
    while (!ferror(stdout)) {
        int r = connection_receive(&client->connection, NEVER, &event);

        if (r < 0)
            return client_explain_error(client, r);
        if (!client_print_json(client))
            print_event(event);
        cJSON_Delete(event);
    }
    return EXIT_FAILED;
}
