#include "daemon/service/server/exchange.h"

#include "daemon/state/wear_store.h"
#include "proto/base/alloc.h"

#define PANEL_TIMEOUT (5 * SECOND)
#define DISK_TIMEOUT (5 * SECOND)
#define START_TIMEOUT (500 * MILLISECOND)

enum { COMMANDS_MOST = BUTTONS_MOST * GESTURES, COMMAND_BYTES_MOST = 4608 };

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
        ask_end(exchange);
    }
    cJSON_Delete(call->reply);
}

static void await(struct exchange *exchange, int what, uint64_t ticket, usec_t deadline)
{
    exchange->awaiting = what;
    exchange->ticket = ticket;
    exchange->deadline = deadline;
    exchange->reply = NULL;
}

static void await_panel(struct call *call, bool covered, bool even_if_dark)
{
    struct display *display = call->display;
    uint64_t ticket = covered ? 0 : display_update_watched(display);

    if (covered || (display->wish.power != POWER_ON && !even_if_dark))
        cJSON_AddFalseToObject(call->reply, "shown");
    else
        await(call->exchange, AWAIT_PANEL, ticket, call->now + PANEL_TIMEOUT);
}

/* Just after a start, we do not know yet whether the panel is on or absent. So `status` waits a
 * moment for the panel's first report. */
static bool is_starting(const struct display *display, usec_t now)
{
    const struct panel_report *report = &display->report;

    return !report->met && !report->health.absent && now < display->started + START_TIMEOUT;
}

int exchange_status(struct call *call)
{
    if (!is_starting(call->display, call->now))
        return report_status(call);
    await(call->exchange, AWAIT_START, 0, call->display->started + START_TIMEOUT);
    return 0;
}

int exchange_values(struct call *call)
{
    await(call->exchange, AWAIT_METRICS, display_read_metrics(call->display), NEVER);
    return 0;
}

int exchange_wear(struct call *call)
{
    struct wear_store *store = call->display->wear_store;

    if (wear_store_is_loading(store)) {
        await(call->exchange, AWAIT_RESTORING, 0, NEVER);
    } else if (call->request.reset) {
        call->exchange->after_disk = (struct after_disk){wear_store_report(store)};
        await(call->exchange, AWAIT_DISK, wear_store_reset(store), call->now + DISK_TIMEOUT);
        call->exchange->reply = report_wear;
    } else {
        report_wear(call);
    }
    return 0;
}

static bool are_commands(const cJSON *commands)
{
    const cJSON *each;

    if (!cJSON_IsObject(commands) || cJSON_GetArraySize(commands) > COMMANDS_MOST)
        return false;
    cJSON_ArrayForEach (each, commands)
        if (!cJSON_IsString(each) ||
            strlen(each->string) + strlen(each->valuestring) > COMMAND_BYTES_MOST)
            return false;
    return true;
}

int exchange_subscribe(struct call *call)
{
    const cJSON *commands = call->request.commands;

    if (commands && !are_commands(commands))
        return refuse_field(&call->refusal, "commands",
                            "commands must be an object of at most %d strings, each of at most %d "
                            "bytes with its name",
                            COMMANDS_MOST, COMMAND_BYTES_MOST);
    cJSON_Delete(call->exchange->commands);
    call->exchange->commands = commands && commands->child ? cJSON_Duplicate(commands, true) : NULL;
    call->exchange->topics = call->request.topics;
    return 0;
}

static int check_keep(struct call *call)
{
    if (call->request.keep && call->request.ttl)
        return refuse_field(&call->refusal, "keep",
                            "keep and ttl cannot be used together: what is kept does not expire");
    if (call->request.keep && !call->display->keeping.can_keep)
        return refuse_field(&call->refusal, "keep",
                            "nothing can be kept, as oledd has no state directory: start it with "
                            "STATE_DIRECTORY set, as its systemd unit does");
    return 0;
}

/* A request that fully replaces a screen or a value does not need the saved one. */
static bool needs_saved_state(const struct command *command, const struct request *request)
{
    const cJSON *value;

    cJSON_ArrayForEach (value, request->values)
        if (cJSON_IsNull(value))
            return true;
    return command->reads_saved_state || request->append || request->remove;
}

static bool is_on_disk(const struct call *call, enum record_kind kind, const char *name)
{
    const struct snapshot *on_disk = call->display->keeping.on_disk;

    return on_disk && snapshot_find(on_disk, kind, name);
}

/* Only after a failure can the disk have values that the scene has not. */
static bool pattern_is_on_disk(const struct call *call)
{
    enum { TRIES_MOST = 4 * LIMIT_VALUES };
    const struct snapshot *on_disk = call->display->keeping.on_disk;
    const cJSON *pattern;
    int tries = 0;

    if (!on_disk || !*call->display->keeping.disk.failure.text)
        return false;
    cJSON_ArrayForEach (pattern, call->request.remove) {
        for (size_t i = 0; i < on_disk->count && cJSON_IsString(pattern); i++) {
            const struct record *record = &on_disk->entries[i].record;

            if (++tries > TRIES_MOST || (record->kind == RECORD_VALUE &&
                                         value_name_matches(record->name, pattern->valuestring)))
                return true;
        }
    }
    return false;
}

/* It may be gone from the scene already, if the client tries again after a failure. */
static bool removes_from_disk(const struct call *call, const struct command *command)
{
    const struct request *request = &call->request;
    const cJSON *value;

    cJSON_ArrayForEach (value, request->values)
        if (cJSON_IsNull(value) && value->string && is_on_disk(call, RECORD_VALUE, value->string))
            return true;
    if (pattern_is_on_disk(call))
        return true;
    return command->handle == command_remove &&
           is_on_disk(call, RECORD_SCREEN, request->screen ? request->screen : "main");
}

static void make_change(struct call *call, const struct command *command)
{
    struct scene *scene = call->scene;
    unsigned kept_edits = scene->kept_edits;
    bool removes = removes_from_disk(call, command);

    if (command->handle(call) < 0 && !(removes && streq(call->refusal.error, "not_found")))
        return;
    call->refusal.error = NULL;
    scene->kept_edits += removes;
    display_changed(call->display);

    bool covered =
        call->screen && (call->screen != scene->front || prompt_covers(&call->display->prompt));
    if (scene->kept_edits != kept_edits) {
        call->exchange->after_disk = (struct after_disk){
            &call->display->keeping.disk, call->request.keep, call->request.wait, covered};
        await(call->exchange, AWAIT_DISK, scene->kept_edits, call->now + DISK_TIMEOUT);
    } else if (call->request.wait) {
        await_panel(call, covered, command->handle == command_power);
    }
}

/* If each of many clients had a slow frame drawn for it, the others would wait for them all. */
static void read_picture(struct call *call, handler_fn *reply)
{
    uint64_t ticket = display_share_update(call->display);

    if (ticket) {
        await(call->exchange, AWAIT_FRAME, ticket, NEVER);
        call->exchange->reply = reply;
    } else {
        reply(call);
    }
}

static void run_request(struct call *call, const cJSON *json)
{
    const struct command *command = command_of(json, &call->refusal);

    if (!command || request_read(&call->request, command->form, json, &call->refusal) < 0 ||
        check_keep(call) < 0)
        return;
    scene_expire(call->scene, call->now);
    if (call->display->keeping.is_restoring && needs_saved_state(command, &call->request))
        await(call->exchange, AWAIT_RESTORING, 0, NEVER);
    else if (command->form.takes & HAS(WAIT))
        make_change(call, command);
    else if (command->reads_picture)
        read_picture(call, command->handle);
    else
        command->handle(call);
}

/* Copies the id's text, so that a number too long for a double comes back the same. */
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
        run_request(&call, json);
    if (exchange->awaiting == AWAIT_RESTORING)
        buffer_add(&exchange->line, line, length);
    request_clear(&call.request);
    cJSON_Delete(json);
    call_end(exchange, &call, out);
}

static bool panel_has_answered(const struct exchange *exchange, struct call *call)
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

static void resume_after_disk(struct exchange *exchange, struct call *call)
{
    const struct disk_report *disk = exchange->after_disk.report;
    bool has_answered = (int)(disk->edits - (unsigned)exchange->ticket) >= 0;
    const char *failure = has_answered ? disk->failure.text : "the disk did not answer in time";

    if (!has_answered && call->now < exchange->deadline)
        return;
    exchange->awaiting = AWAIT_NOTHING;
    if (*failure)
        refuse(&call->refusal, "storage", exchange->after_disk.keeps ? "keep" : "",
               "the change was made, but it is not kept yet: %s", failure);
    else if (exchange->reply)
        exchange->reply(call);
    else if (exchange->after_disk.waits)
        await_panel(call, exchange->after_disk.is_covered, false);
}

static void resume_after_frame(struct exchange *exchange, struct call *call)
{
    if (call->display->updates < exchange->ticket)
        return;
    exchange->awaiting = AWAIT_NOTHING;
    exchange->reply(call);
}

static bool wait_is_over(const struct exchange *exchange, struct call *call)
{
    if (exchange->awaiting == AWAIT_PANEL)
        return panel_has_answered(exchange, call);
    if (exchange->awaiting == AWAIT_CHOICE)
        return ask_is_over(exchange, call);
    if (exchange->awaiting == AWAIT_METRICS)
        return call->display->readings >= exchange->ticket && report_values(call) == 0;
    return !is_starting(call->display, call->now) && report_status(call) == 0;
}

/* It may be postponed again. */
static void serve_postponed(struct exchange *exchange, struct buffer *out)
{
    struct buffer line = exchange->line;

    if (exchange->display->keeping.is_restoring)
        return;
    exchange->line = (struct buffer){0};
    exchange->awaiting = AWAIT_NOTHING;
    buffer_free(&exchange->id);
    exchange_serve(exchange, line.data, line.length, out);
    buffer_free(&line);
}

void exchange_resume(struct exchange *exchange, struct buffer *out)
{
    if (exchange->awaiting == AWAIT_RESTORING) {
        serve_postponed(exchange, out);
        return;
    }

    struct call call = call_begin(exchange);
    scene_expire(call.scene, call.now);
    if (exchange->awaiting == AWAIT_DISK)
        resume_after_disk(exchange, &call);
    else if (exchange->awaiting == AWAIT_FRAME)
        resume_after_frame(exchange, &call);
    else if (wait_is_over(exchange, &call))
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
    for (struct screen *held; (held = scene_find_held(exchange->display->scene, exchange));) {
        scene_remove(exchange->display->scene, held, clock_now());
        display_changed(exchange->display);
    }
    ask_end(exchange);
    cJSON_Delete(exchange->commands);
    exchange->commands = NULL;
    exchange->awaiting = AWAIT_NOTHING;
    buffer_free(&exchange->id);
    buffer_free(&exchange->line);
}
