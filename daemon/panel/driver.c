#include "daemon/panel/driver.h"

#include <errno.h>

#include "daemon/base/log.h"

#define RESEND_TIMEOUT SECOND
#define BACKOFF_FIRST (50 * MILLISECOND)
#define BACKOFF_MOST SECOND
#define STATUS_PERIOD (2 * SECOND)
#define ALL_PAGES (~0u)

enum {
    RESEND_TRIES = 8,
    STATUS_TRIES = 3,
    STATUS_SHARE = 200, /* A status read adds 1% to an update of so many transfers. */
};

static usec_t now(const struct driver *d)
{
    return port_now(d->link.port);
}

void driver_init(struct driver *driver, struct port *port, const struct setup *setup)
{
    *driver = (struct driver){.link = {.port = port, .setup = setup}};
}

/* Tries several times. One failed transfer must not hide a loss of power, or make us think that the
 * module cannot be read. */
static int read_status(struct driver *d)
{
    int status = -EOPNOTSUPP;

    d->status_read_at = now(d);
    for (int i = 0; i < STATUS_TRIES && d->link.setup->read_status && !d->link.cancel_writes; i++) {
        status = port_read_status(d->link.port);
        if (status >= 0 || status == -EOPNOTSUPP || status == -ETIMEDOUT)
            break;
    }
    return status;
}

/* Whether the chip reports "off" although we turned it on. Asks twice, because the recovery makes
 * the panel blink. */
static bool went_dark(struct driver *d)
{
    for (int i = 0; i < 2; i++) {
        int status = d->stage == STAGE_LIT && d->status_trusted ? read_status(d) : -1;

        d->reports_on = status >= 0 && !(status & STATUS_OFF);
        if (status < 0 || d->reports_on)
            return false;
    }
    d->health.recoveries++;
    d->stage = STAGE_UNKNOWN;
    d->met = false;
    return true;
}

static bool is_other_family(const struct driver *d)
{
    return d->guess.family != FAMILY_UNKNOWN &&
           d->guess.family != d->link.setup->module.chip->family;
}

static bool may_be_sino(const struct driver *d)
{
    return d->link.setup->module.chip->family == FAMILY_SINO ||
           (d->guess.model && d->guess.family != FAMILY_SOLOMON);
}

/* With the display known to be off, the status byte may tell which chip this is. */
static void identify(struct driver *d)
{
    int status = read_status(d);

    d->status_trusted = false;
    d->status_was_off = status >= 0 && (status & STATUS_OFF);
    d->guess = d->status_was_off ? module_guess(status) : (struct guess){0};
    if (is_other_family(d) && !d->warned) {
        log_warning("the panel's status byte (0x%02x) does not look like %s: if the picture is "
                    "shifted or has a stripe, try model = %s",
                    status, d->link.setup->module.chip->name, d->guess.model);
        d->warned = true;
    }
}

static unsigned visible_pages(const struct driver *d)
{
    return plan_visible_pages(&d->link.setup->module, d->link.shadow.start_line);
}

/* Starts to rewrite the visible ones of `pages`. Pages that are not visible are marked as
 * unknown. */
static void sweep_pages(struct driver *d, unsigned pages)
{
    d->link.shadow.known &= visible_pages(d);
    d->stale = pages & visible_pages(d);
    d->sweeping = true;
}

/* Starts a sweep, which is the recovery whenever the chip's contents are in doubt. A sweep that is
 * already running keeps its progress, so that it ends even on a bad bus. */
static void begin_sweep(struct driver *d, unsigned pages)
{
    if (!d->sweeping) {
        sweep_pages(d, pages);
        d->refresh.swept_at = d->refresh.restored_at = now(d);
    }
    d->registers_due = true;
}

static void begin_filling(struct driver *d)
{
    d->stage = STAGE_FILLING;
    d->link.shadow = (struct shadow){.cursor = CURSOR_LOST};
    d->sweeping = d->after_error = false;
    d->failures = 0;
    identify(d);
    begin_sweep(d, ALL_PAGES);
}

static enum restore restore_needed(const struct driver *d)
{
    if (d->stage != STAGE_LIT)
        return RESTORE_DARK;
    return d->after_error || d->link.setup->refresh_timing ? RESTORE_LIT : RESTORE_GENTLY;
}

static void add_restore(struct commands *out, struct driver *d, enum restore restore)
{
    const struct setup *setup = d->link.setup;

    registers_resync(out, setup);
    registers_restore(out, setup, restore, is_other_family(d));
    /* Last, as the other family takes some of the arguments above for start lines. */
    registers_start_line(out, setup, d->link.shadow.start_line);
    d->link.shadow.cursor = CURSOR_LOST;
}

static int send_registers(struct driver *d, struct appearance look)
{
    struct levels levels = registers_levels(d->link.setup, look, may_be_sino(d));
    struct commands commands = {0};

    if (d->registers_due) {
        enum restore restore = restore_needed(d);

        add_restore(&commands, d, restore);
        d->levels.contrast = LEVELS_LOST.contrast;
        if (restore != RESTORE_GENTLY)
            d->levels = LEVELS_LOST;
    }
    registers_change(&commands, d->levels, levels);
    d->levels = levels;

    int r = chip_send(&d->link, &commands);
    d->registers_due = r < 0;
    return r;
}

static unsigned whole_pages(const struct driver *d, struct ram_span span)
{
    return span.right - span.left + 1 == d->link.setup->module.width ? span_pages(span) : 0;
}

static int write_span(struct driver *d, const struct frame *ram, bool windowed,
                      struct ram_span span)
{
    int r = chip_write(&d->link, ram, windowed, span);

    if (r < 0)
        return r;
    d->failures = 0;
    d->stale &= ~whole_pages(d, span);
    refresh_note_written(&d->refresh, whole_pages(d, span));
    return 0;
}

static int send_plan(struct driver *d, const struct plan *plan)
{
    struct shadow *shadow = &d->link.shadow;
    struct commands scroll = {0};
    int r = 0;

    for (int i = 0; i < plan->count && r == 0; i++)
        r = write_span(d, &plan->ram, plan->windowed, plan->spans[i]);
    if (r < 0)
        return r;
    d->health.frames++;
    shadow->missed_saving = plan->missed_saving;
    if (plan->start_line == shadow->start_line)
        return 0;
    shadow->start_line = plan->start_line;
    shadow->known &= visible_pages(d) | ~d->stale; /* The sweep skips what leaves the panel. */
    registers_start_line(&scroll, d->link.setup, plan->start_line);
    return chip_send(&d->link, &scroll);
}

static struct planner planner_for(const struct driver *d)
{
    const struct setup *setup = d->link.setup;
    /* After an error, write page by page: each finished page survives the next error, and every
     * chip supports it. */
    bool plain = d->after_error || d->stage != STAGE_LIT;

    return (struct planner){
        .setup = setup,
        .cost = port_cost(d->link.port),
        .may_window = setup->use_window && !may_be_sino(d) && !plain,
        .may_scroll = setup->use_start_line && !setup->module.chip->sideways && !plain,
    };
}

/* In the second half of a refresh period, restores the registers before an update. The next sweep
 * can then skip the pages that the update writes whole. This needs a readable status: after an
 * unnoticed loss of power, that sweep would turn the display on with garbage in those pages. */
static int restore_before_update(struct driver *d, const struct plan *plan, usec_t period)
{
    struct commands commands = {0};
    unsigned pages = 0;

    for (int i = 0; i < plan->count; i++)
        pages |= whole_pages(d, plan->spans[i]);
    if (!pages || !d->reports_on || d->sweeping ||
        now(d) < clock_after(d->refresh.restored_at, period / 2))
        return 0;
    add_restore(&commands, d, RESTORE_GENTLY);
    d->refresh.restored_at = now(d);
    return chip_send(&d->link, &commands);
}

/* Returns 1 if there was something to do. */
static int send_update(struct driver *d, const struct wish *wish)
{
    struct planner planner = planner_for(d);
    struct plan plan;

    plan_update(&plan, &planner, &d->link.shadow, &wish->frame);
    if (plan.cost == 0)
        return 0;

    bool check_first = now(d) - d->status_read_at >= STATUS_PERIOD ||
                       plan.cost >= STATUS_SHARE * planner.cost.transfer;
    if (check_first && went_dark(d))
        return 1;

    int r = restore_before_update(d, &plan, wish->refresh);
    if (r == 0)
        r = send_plan(d, &plan);
    return r < 0 ? r : 1;
}

static void enter_stage(struct driver *d, enum stage stage)
{
    d->stage = stage;
    d->backoff = 0;
    if (d->health.absent) {
        log_info("the panel is back");
        d->health.recoveries++;
    }
    d->health.absent = false;
}

/* An SH1106 is reported to blink if it gets "display on" while it is on. */
static bool needs_display_on(const struct driver *d)
{
    if (d->stage != STAGE_LIT || d->after_error)
        return true;
    return d->link.setup->refresh_timing && !(may_be_sino(d) && d->reports_on);
}

/* Display on comes last, so that a chip which lost power never lights with garbage. */
static int end_sweep(struct driver *d)
{
    if (went_dark(d) || d->link.cancel_writes)
        return 0;

    int r = needs_display_on(d) ? chip_send(&d->link, &(struct commands){1, {OP_DISPLAY_ON}}) : 0;
    if (r < 0)
        return r;
    if (d->stage != STAGE_LIT) {
        int status = d->status_was_off ? read_status(d) : -1;
        d->status_trusted = d->reports_on = status >= 0 && !(status & STATUS_OFF);
        refresh_start(&d->refresh, now(d));
    }
    d->health.recoveries += d->after_error && !d->health.absent;
    d->sweeping = d->after_error = false;
    d->failures = 0;
    enter_stage(d, STAGE_LIT);
    return 0;
}

static int continue_sweep(struct driver *d)
{
    d->stale &= visible_pages(d) & d->link.shadow.known;
    if (d->stale) {
        struct frame ram = d->link.shadow.ram;
        int page = __builtin_ctz(d->stale);

        return write_span(d, &ram, false,
                          (struct ram_span){0, d->link.setup->module.width - 1, page, page});
    }
    if (visible_pages(d) & ~d->link.shadow.known)
        return 0; /* The update writes those. */
    if (d->stage == STAGE_FILLING) {
        int r = port_set(d->link.port, PIN_VCC, true);

        d->stage = r < 0 ? STAGE_UNKNOWN : STAGE_WARMING;
        d->warm_at = now(d) + SUPPLY_SETTLE;
        return r;
    }
    return d->stage == STAGE_LIT || now(d) >= d->warm_at ? end_sweep(d) : 0;
}

static usec_t refresh_due(const struct driver *d, const struct wish *wish)
{
    return refresh_next(&d->refresh, d->link.shadow.known, wish->refresh, wish->turn_at);
}

/* A page turn writes most of RAM anyway, so it also does any refresh that is due before the
 * next. */
static void refresh_at_turn(struct driver *d, const struct wish *wish)
{
    if (!d->sweeping && refresh_due(d, wish) < wish->turn_at && !went_dark(d))
        begin_sweep(d, ALL_PAGES);
    if (d->sweeping)
        d->link.shadow.known &= ~d->stale;
}

static void refresh_on_time(struct driver *d, const struct wish *wish)
{
    usec_t too_old = now(d) - wish->refresh;
    unsigned pages = refresh_older(&d->refresh, too_old);

    if (d->refresh.swept_at > too_old)
        sweep_pages(d, pages); /* The last sweep skipped them, and no update has come since. */
    else if (!went_dark(d))
        begin_sweep(d, d->reports_on ? pages : ALL_PAGES);
}

/* An update and a page of the sweep take turns, so that neither can hold up the other. */
static int keep_lit(struct driver *d, const struct wish *wish)
{
    bool turned = wish->turn_at != d->turn_at && now(d) >= d->turn_at;

    d->turn_at = wish->turn_at;
    if (turned)
        refresh_at_turn(d, wish);
    else if (!d->sweeping && now(d) >= refresh_due(d, wish))
        refresh_on_time(d, wish);
    if (d->stage == STAGE_UNKNOWN)
        return 0;

    bool sweep_first = d->sweeping && d->sweep_turn && !d->registers_due;
    bool restored = d->registers_due;
    int r = send_registers(d, wish->look);
    if (r == 0 && !sweep_first) {
        r = send_update(d, wish);
        d->met = r >= 0 && d->stage == STAGE_LIT && !d->after_error;
    }
    d->sweep_turn = r > 0;
    /* After the registers, look for a new wish before starting on a page. */
    return r == 0 && d->sweeping && !restored ? continue_sweep(d) : MIN(r, 0);
}

static int power_up_logic(struct driver *d, const struct wish *wish)
{
    d->resets = wish->resets;
    d->reset_at = now(d);
    return chip_power_up_logic(&d->link);
}

static int step_to_on(struct driver *d, const struct wish *wish)
{
    bool reset_due =
        wish->resets != d->resets ||
        (d->stage == STAGE_LIT && now(d) >= clock_after(d->reset_at, wish->reset_every));

    if (d->stage >= STAGE_FILLING && !reset_due)
        return keep_lit(d, wish);

    /* Waking also sends everything again: the chip may have lost power while it slept. */
    bool only_wake = d->stage == STAGE_ASLEEP && !reset_due;
    d->stage = STAGE_UNKNOWN;
    int r = only_wake ? chip_darken(&d->link, false) : power_up_logic(d, wish);
    if (r == 0)
        begin_filling(d);
    return r;
}

static int step_to_sleep(struct driver *d, const struct wish *wish)
{
    /* Noise can light a sleeping panel, so a refresh says "off" again. */
    if (d->stage != STAGE_ASLEEP || now(d) >= clock_after(d->refresh.swept_at, wish->refresh)) {
        int r = d->stage < STAGE_ASLEEP ? power_up_logic(d, wish) : chip_darken(&d->link, true);

        if (r < 0) {
            d->stage = STAGE_UNKNOWN;
            return r;
        }
        d->refresh.swept_at = now(d);
        enter_stage(d, STAGE_ASLEEP);
    }
    d->met = true;
    return 0;
}

static int step_to_off(struct driver *d)
{
    if (d->stage != STAGE_OFF) {
        int r = chip_darken(&d->link, true);
        int down = chip_power_down_logic(&d->link);
        bool cut = port_has(d->link.port, PIN_VDD) && down == 0;

        if (!cut && (r < 0 || down < 0)) {
            d->stage = STAGE_UNKNOWN;
            return r < 0 ? r : down;
        }
        if (cut) /* With VDD off, we cannot know whether it is there. */
            d->health.absent = false;
        enter_stage(d, STAGE_OFF);
    }
    d->met = true;
    return 0;
}

static void mark_absent(struct driver *d)
{
    if (!d->health.absent)
        log_error("%s", d->health.why.text);
    d->health.absent = true;
    d->stage = STAGE_UNKNOWN;
    d->backoff = CLAMP(2 * d->backoff, BACKOFF_FIRST, BACKOFF_MOST);
    d->retry_at = now(d) + d->backoff;
}

/* First sends everything again. If errors go on, resets the chip. If they still go on, reports the
 * panel as absent and keeps trying. */
static void handle_error(struct driver *d, int result)
{
    d->health.errors++;
    if (d->failures++ == 0)
        d->failing_since = now(d);

    bool may_resend = d->failures < RESEND_TRIES && now(d) - d->failing_since < RESEND_TIMEOUT;
    if (d->stage >= STAGE_FILLING && may_resend) {
        d->after_error = true;
        begin_sweep(d, ALL_PAGES);
    } else if (d->stage == STAGE_LIT) {
        d->stage = STAGE_UNKNOWN;
    } else {
        port_explain(d->link.port, result, &d->health.why);
        mark_absent(d);
    }
}

static void advance(struct driver *d, const struct wish *wish)
{
    bool is_open = d->stage > STAGE_OFF || (d->stage == STAGE_OFF && wish->power == POWER_OFF);

    if (!is_open && port_open(d->link.port, &d->health.why) < 0) {
        /* Without a bus there may still be lines with which to darken it. */
        chip_darken(&d->link, wish->power != POWER_ON);
        if (wish->power == POWER_OFF)
            chip_power_down_logic(&d->link);
        mark_absent(d);
        return;
    }

    int r = wish->power == POWER_ON      ? step_to_on(d, wish)
            : wish->power == POWER_SLEEP ? step_to_sleep(d, wish)
                                         : step_to_off(d);
    if (r < 0)
        handle_error(d, r);
}

static usec_t next_step(const struct driver *d, const struct wish *wish)
{
    switch (d->stage) {
    case STAGE_UNKNOWN:
        return d->health.absent ? d->retry_at : 0;
    case STAGE_OFF:
        return NEVER;
    case STAGE_ASLEEP:
        return clock_after(d->refresh.swept_at, wish->refresh);
    case STAGE_WARMING:
        return d->stale || d->registers_due || d->sweep_turn ? 0 : d->warm_at;
    default:
        return d->sweeping || !d->met
                   ? 0
                   : MIN(refresh_due(d, wish), clock_after(d->reset_at, wish->reset_every));
    }
}

usec_t driver_step(struct driver *d, const struct wish *wish, bool urgent)
{
    bool backing_off = d->stage == STAGE_UNKNOWN && d->health.absent && now(d) < d->retry_at;

    d->met = false;
    if (urgent || !backing_off)
        advance(d, wish);
    d->health.bytes = d->link.bytes;
    return next_step(d, wish);
}
