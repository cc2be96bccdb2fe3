/* `status`, and its two forms for monitoring: a Nagios plug-in, and Prometheus's text format. */
#include <stdio.h>

#include "client/verbs/verbs.h"
#include "proto/base/plain.h"

/* The values are the exit statuses of a plug-in. */
enum check_state { CHECK_OK, CHECK_WARNING, CHECK_CRITICAL, CHECK_UNKNOWN };

static bool is_absent(const cJSON *reply)
{
    return streq(get_text(reply, "panel"), "absent");
}

/* Returns whether there is a rule or a warning. */
static bool add_problems(struct buffer *line, const cJSON *reply)
{
    size_t before = line->length;
    const cJSON *each;

    cJSON_ArrayForEach (each, json_get(reply, "rules")) {
        buffer_add_text(line, "; rule ");
        output_describe(line, each);
        buffer_add_text(line, " is true");
    }
    cJSON_ArrayForEach (each, json_get(reply, "warnings")) {
        buffer_add_text(line, "; ");
        output_describe(line, each);
    }
    return line->length > before;
}

static enum check_state describe(struct buffer *line, const cJSON *reply)
{
    buffer_printf(line, "panel %s", get_text(reply, "panel"));
    if (is_absent(reply))
        buffer_printf(line, ": %s", get_text(reply, "reason"));

    bool has_problems = add_problems(line, reply);
    return is_absent(reply) ? CHECK_CRITICAL : has_problems ? CHECK_WARNING : CHECK_OK;
}

static int check(struct client *client)
{
    static const char *const names[] = {"OK", "WARNING", "CRITICAL", "UNKNOWN"};
    struct buffer text = {0}, line = {0};
    cJSON *reply;

    output_collect_errors(&text);
    int status = client_query(client, request_new("status"), &reply);
    output_collect_errors(NULL);

    enum check_state state = reply                      ? describe(&text, reply)
                             : status == EXIT_NO_DAEMON ? CHECK_CRITICAL
                                                        : CHECK_UNKNOWN;
    buffer_printf(&line, "OLEDD %s - %s", names[state], buffer_text(&text));
    for (char *bar = line.data; (bar = strchr(bar, '|'));)
        *bar = '/'; /* Nagios reads what follows a bar as performance data. */
    output_line(line.data);
    buffer_free(&line);
    buffer_free(&text);
    cJSON_Delete(reply);
    return state;
}

static void print_heading(const char *name, const char *help)
{
    printf("# HELP oledd_%s %s\n# TYPE oledd_%s %s\n", name, help, name,
           strstr(name, "_total") ? "counter" : "gauge");
}

static void print_metric(const char *name, const char *help, double value)
{
    print_heading(name, help);
    printf("oledd_%s %.15g\n", name, value);
}

static void print_rule(const cJSON *rule)
{
    struct buffer name = {0};

    plain_escape(&name, cJSON_IsString(rule) ? rule->valuestring : "");
    fputs("oledd_rule_true{rule=\"", stdout);
    for (const char *at = buffer_text(&name); *at; at++)
        printf("%s%c", strchr("\\\"", *at) ? "\\" : "", *at);
    puts("\"} 1");
    buffer_free(&name);
}

static void print_metrics(const cJSON *reply)
{
    static const struct {
        const char *field, *name, *help;
    } counts[] = {
        {"warnings", "warnings", "Warnings that oledctl status lists."},
        {"rules", "rules_true", "Alert rules that are true."},
        {"clients", "clients", "Connected clients."},
        {"frames", "frames_total", "Frames sent to the panel."},
        {"bytes", "sent_bytes_total", "Bytes sent to the panel."},
        {"errors", "errors_total", "Errors on the panel's bus."},
        {"recoveries", "recoveries_total", "Times that the panel was brought back."},
    };
    const cJSON *rule;

    print_metric("panel_present", "Whether the panel is there.", !is_absent(reply));
    print_metric("panel_on", "Whether the panel is lit.", streq(get_text(reply, "panel"), "on"));
    for (size_t i = 0; i < COUNT(counts); i++) {
        const cJSON *field = json_get(reply, counts[i].field);

        print_metric(counts[i].name, counts[i].help,
                     cJSON_IsNumber(field) ? field->valuedouble : cJSON_GetArraySize(field));
    }
    print_heading("rule_true", "An alert rule that is true, even if its alert was dismissed.");
    cJSON_ArrayForEach (rule, json_get(reply, "rules"))
        print_rule(rule);
}

/* Succeeds with no daemon too, or "oledctl ... >new && mv new old" would keep the old good news. */
static int export_metrics(struct client *client)
{
    cJSON *reply;

    client_query(client, request_new("status"), &reply);
    print_metric("up", "Whether the daemon answered.", reply != NULL);
    if (reply)
        print_metrics(reply);
    cJSON_Delete(reply);
    return EXIT_DONE;
}

int verb_status(struct client *client)
{
    bool checks = option_text(client, OPT_CHECK), exports = option_text(client, OPT_PROMETHEUS);

    if (checks + exports + !!option_text(client, OPT_JSON) > 1)
        return fail(EXIT_USAGE, "give only one of --check, --prometheus and --json");
    if (option_text(client, OPT_PRINT) || !(checks || exports))
        return verb_status_or_info(client);
    return checks ? check(client) : export_metrics(client);
}
