#include "daemon/server/exchange.h"

#include "proto/base/alloc.h"

#define GLASS_PATIENCE (5 * SECOND)
#define START_PATIENCE (500 * MILLISECOND)

static struct call call_begin(struct exchange *exchange)
{
    struct call call = {
        .exchange = exchange,
        .display = exchange->display,
        .director = exchange->display->director,
        .scene = exchange->display->scene,
        .now = clock_now(),
        .clients = *exchange->clients,
        .reply = must(cJSON_CreateObject()),
    };

    cJSON_AddTrueToObject(call.reply, "ok");
    return call;
}

static void add_refusal(cJSON *reply, const struct refusal *refusal)
{
    cJSON_ReplaceItemInObjectCaseSensitive(reply, "ok", cJSON_CreateFalse());
    cJSON_AddStringToObject(reply, "error", refusal->error);
    if (refusal->field[0])
        cJSON_AddStringToObject(reply, "field", refusal->field);
    cJSON_AddStringToObject(reply, "message", refusal->why.text);
}

static void call_end(struct exchange *exchange, struct call *call, struct buffer *out)
{
    if (call->refusal.error)
        add_refusal(call->reply, &call->refusal);
    if (!exchange->awaiting) {
        if (exchange->id.length)
            cJSON_AddRawToObject(call->reply, "id", exchange->id.data);
        json_print(out, call->reply);
        buffer_add_text(out, "\n");
        buffer_free(&exchange->id);
    }
    cJSON_Delete(call->reply);
}

static void await(struct exchange *exchange, int what, uint64_t ticket, usec_t deadline)
{
    exchange->awaiting = what;
    exchange->ticket = ticket;
    exchange->deadline = deadline;
}

static void await_glass(struct call *call, bool even_if_dark)
{
    struct display *display = call->display;
    bool covered = call->screen && call->screen != call->scene->front;
    uint64_t ticket = covered ? 0 : display_update_watched(display);

    if (covered || (display->wish.power != POWER_ON && !even_if_dark))
        cJSON_AddFalseToObject(call->reply, "shown");
    else
        await(call->exchange, AWAIT_GLASS, ticket, call->now + GLASS_PATIENCE);
}

/* Just after a start, the first word from the panel is worth a moment's wait: without it, neither
 * "on" nor "absent" would be known to be true. */
static bool is_starting(const struct display *display, usec_t now)
{
    const struct panel_report *report = &display->report;

    return !report->met && !report->health.absent && now < display->started + START_PATIENCE;
}

int exchange_status(struct call *call)
{
    if (!is_starting(call->display, call->now))
        return report_status(call);
    await(call->exchange, AWAIT_START, 0, call->display->started + START_PATIENCE);
    return 0;
}

int exchange_values(struct call *call)
{
    await(call->exchange, AWAIT_METRICS, display_read_metrics(call->display), NEVER);
    return 0;
}

int exchange_subscribe(struct call *call)
{
    call->exchange->topics = call->request.topics;
    return 0;
}

static void carry_out(struct call *call, const cJSON *json)
{
    const struct command *command = command_of(json, &call->refusal);

    if (!command || request_read(&call->request, command->form, json, &call->refusal) < 0)
        return;
    scene_expire(call->scene, call->now);
    if (command->handle(call) < 0 || !(command->form.takes & HAS(WAIT)))
        return;
    display_changed(call->display);
    if (call->request.wait)
        await_glass(call, command->handle == command_power);
}

/* From its source, so that a number too long for a double comes back the same. */
static void keep_id(struct buffer *id, const char *line, const struct json_scan *scan,
                    const cJSON *json)
{
    buffer_add(id, line + scan->id_at, scan->id_length);
    for (size_t i = 0; i < id->length; i++)
        if (strchr("\t\r\n", id->data[i]))
            id->data[i] = ' ';
    if (!id->length && cJSON_IsObject(json) && json_get(json, "id"))
        json_print(id, json_get(json, "id"));
}

void exchange_serve(struct exchange *exchange, const char *line, size_t length, struct buffer *out)
{
    struct call call = call_begin(exchange);
    struct json_scan scan;
    cJSON *json = json_parse(line, length, &scan);

    keep_id(&exchange->id, line, &scan, json);
    if (!json)
        refuse(&call.refusal, scan.over_limit ? "limit" : "syntax", "", "%s, at byte %zu",
               scan.problem, scan.end + 1);
    else
        carry_out(&call, json);
    request_clear(&call.request);
    cJSON_Delete(json);
    call_end(exchange, &call, out);
}

static bool glass_has_answered(const struct exchange *exchange, struct call *call)
{
    const struct panel_report *report = &call->display->report;

    if (report->met >= exchange->ticket)
        cJSON_AddTrueToObject(call->reply, "shown");
    else if (report->failed >= exchange->ticket)
        refuse(&call->refusal, "panel", "", "the panel is absent: %s", report->health.why.text);
    else if (call->now >= exchange->deadline)
        refuse(&call->refusal, "panel", "", "the panel did not answer in time");
    else
        return false;
    return true;
}

static bool wait_is_over(const struct exchange *exchange, struct call *call)
{
    if (exchange->awaiting == AWAIT_GLASS)
        return glass_has_answered(exchange, call);
    if (exchange->awaiting == AWAIT_METRICS)
        return call->display->readings >= exchange->ticket && report_values(call) == 0;
    return !is_starting(call->display, call->now) && report_status(call) == 0;
}

void exchange_resume(struct exchange *exchange, struct buffer *out)
{
    struct call call = call_begin(exchange);

    scene_expire(call.scene, call.now);
    if (wait_is_over(exchange, &call))
        exchange->awaiting = AWAIT_NOTHING;
    call_end(exchange, &call, out);
}

void exchange_refuse(struct exchange *exchange, const char *message, struct buffer *out)
{
    struct call call = call_begin(exchange);

    refuse(&call.refusal, "limit", "", "%s", message);
    call_end(exchange, &call, out);
}

void exchange_clear(struct exchange *exchange)
{
    buffer_free(&exchange->id);
}
