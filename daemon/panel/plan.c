#include "daemon/panel/plan.h"

#include <limits.h>

enum {
    RING_PAGES = 8, /* The start line turns RAM as a ring of 64 rows. */
    RING_ROWS = 64,
    MODE_ROUND_TRIP = 10,  /* Command bytes to go to the other addressing mode and back. */
    SCROLL_MIN_BYTES = 48, /* Smaller updates are not worth a search for scrolling. */
};

/* For each column, a bit for each page in which it must be written. */
struct damage {
    uint16_t pages[FRAME_COLUMNS];
    unsigned any;
    int width, bytes;
};

static uint64_t rotate_rows(uint64_t column, int rows)
{
    return column << rows | column >> (-rows & 63);
}

static uint64_t column_of(const struct frame *frame, int x)
{
    uint64_t column = 0;

    for (int page = 0; page < RING_PAGES; page++)
        column |= (uint64_t)frame->at[page][x] << 8 * page;
    return column;
}

static uint64_t visible_rows(const struct module *module, int start_line)
{
    return rotate_rows(UINT64_MAX >> (RING_ROWS - module->height), start_line);
}

/* Each byte that is not zero becomes 1. */
static uint64_t flag_bytes(uint64_t bits)
{
    const uint64_t low = 0x7F7F7F7F7F7F7F7F;

    return ((((bits & low) + low) | bits) & ~low) >> 7;
}

/* A bit for each byte that is not zero. */
static unsigned nonzero_bytes(uint64_t bits)
{
    return flag_bytes(bits) * 0x0102040810204080 >> 56;
}

/* Not by popcount, which is a library call on most of these machines. */
static int count_nonzero_bytes(uint64_t bits)
{
    return flag_bytes(bits) * 0x0101010101010101 >> 56;
}

unsigned plan_visible_pages(const struct module *module, int start_line)
{
    if (start_line == 0)
        return (1u << module->height / 8) - 1;
    return nonzero_bytes(visible_rows(module, start_line));
}

/* Puts the frame into RAM at the plan's start line. Rows that are not visible do not change. */
static void lay_out(struct plan *plan, const struct module *module, const struct shadow *shadow,
                    const struct frame *frame)
{
    plan->ram = shadow->ram;
    if (plan->start_line == 0) {
        memcpy(plan->ram.at, frame->at, module->height / 8 * sizeof frame->at[0]);
        return;
    }

    uint64_t hidden = ~visible_rows(module, plan->start_line);
    for (int x = 0; x < module->width; x++) {
        uint64_t column = rotate_rows(column_of(frame, x), plan->start_line) |
                          (column_of(&shadow->ram, x) & hidden);
        for (int page = 0; page < RING_PAGES; page++)
            plan->ram.at[page][x] = column >> 8 * page;
    }
}

static void find_damage(struct damage *damage, const struct plan *plan, const struct module *module,
                        const struct shadow *shadow)
{
    unsigned visible = plan_visible_pages(module, plan->start_line);

    *damage = (struct damage){.width = module->width};
    for (int page = 0; page < FRAME_PAGES; page++) {
        const uint8_t *want = plan->ram.at[page], *have = shadow->ram.at[page];
        bool known = shadow->known >> page & 1;

        if (!(visible >> page & 1) || (known && memcmp(want, have, module->width) == 0))
            continue;
        damage->any |= 1u << page;
        for (int x = 0; x < module->width; x++) {
            bool differs = !known || want[x] != have[x];
            damage->pages[x] |= differs << page;
            damage->bytes += differs;
        }
    }
}

static int write_cost(const struct bus_cost *cost, int bytes)
{
    return bytes * cost->byte + (bytes + cost->longest - 1) / cost->longest * cost->transfer;
}

static int span_bytes(struct ram_span span)
{
    return (span.right - span.left + 1) * (span.bottom - span.top + 1);
}

/* Covers a band of pages with spans, bridging each gap that costs less than a new address. */
static int cover_band(struct ram_span *spans, const struct damage *damage,
                      const struct bus_cost *cost, int top, int bottom, int address_bytes)
{
    unsigned band = (2u << bottom) - (1u << top);
    int bridge = (address_bytes + 2 * cost->transfer / cost->byte) / (bottom - top + 1);
    int count = 0;

    for (int x = 0; x < damage->width && (damage->any & band); x++) {
        if (!(damage->pages[x] & band))
            continue;
        if (count && x - spans[count - 1].right - 1 <= bridge)
            spans[count - 1].right = x;
        else
            spans[count++] = (struct ram_span){x, x, top, bottom};
    }
    return count;
}

static int cover_with_runs(struct ram_span *spans, const struct damage *damage,
                           const struct bus_cost *cost)
{
    int count = 0;

    for (int page = 0; page < FRAME_PAGES; page++)
        count += cover_band(spans + count, damage, cost, page, page, 2);
    return count;
}

static int band_cost(const struct damage *damage, const struct bus_cost *cost, int top, int bottom)
{
    struct ram_span spans[FRAME_COLUMNS / 2];
    int count = cover_band(spans, damage, cost, top, bottom, 3);
    int total = count ? 3 * cost->byte : 0;

    for (int i = 0; i < count; i++)
        total += write_cost(cost, 3) + write_cost(cost, span_bytes(spans[i]));
    return total;
}

/* The best cut of the pages into bands, by dynamic programming from the bottom up. */
static int cover_with_windows(struct ram_span *spans, const struct damage *damage,
                              const struct bus_cost *cost)
{
    int best[RING_PAGES + 1] = {0}, last[RING_PAGES], count = 0;

    for (int top = RING_PAGES - 1; top >= 0; top--) {
        last[top] = top;
        best[top] = band_cost(damage, cost, top, top) + best[top + 1];
        for (int bottom = top + 1; bottom < RING_PAGES; bottom++) {
            if (!(damage->any >> top & damage->any >> bottom & 1))
                continue;
            int total = band_cost(damage, cost, top, bottom) + best[bottom + 1];
            if (total < best[top]) {
                best[top] = total;
                last[top] = bottom;
            }
        }
    }
    for (int top = 0; top < RING_PAGES; top = last[top] + 1)
        count += cover_band(spans + count, damage, cost, top, last[top], 3);
    return count;
}

/* Fills in the spans for one addressing mode, and their cost if the chip were in it already. */
static void cover(struct plan *plan, const struct planner *planner, const struct damage *damage,
                  struct cursor cursor, bool windowed)
{
    const struct bus_cost *cost = &planner->cost;

    if (cursor.windowed != windowed)
        cursor = (struct cursor){.windowed = windowed, .top = -1};
    plan->windowed = windowed;
    plan->count = (windowed ? cover_with_windows : cover_with_runs)(plan->spans, damage, cost);
    plan->cost = 0;
    for (int i = 0; i < plan->count; i++) {
        struct commands address = {0};

        registers_point(&address, planner->setup, &cursor, windowed, plan->spans[i]);
        plan->cost += write_cost(cost, address.length);
        plan->cost += write_cost(cost, span_bytes(plan->spans[i]));
    }
}

/* Changing mode costs more than most frames could save, so the savings are added up until they
 * pay for it. */
static void choose_mode(struct plan *plan, const struct planner *planner,
                        const struct shadow *shadow, const struct damage *damage)
{
    bool present = shadow->cursor.windowed;

    plan->missed_saving = 0;
    cover(plan, planner, damage, shadow->cursor, planner->may_window && !present);
    if (!planner->may_window)
        return;

    int other_cost = plan->cost;
    cover(plan, planner, damage, shadow->cursor, present);
    int missed_saving = MAX(0, shadow->missed_saving + plan->cost - other_cost);
    if (missed_saving >= MODE_ROUND_TRIP * planner->cost.byte)
        cover(plan, planner, damage, shadow->cursor, !present);
    else
        plan->missed_saving = missed_saving;
}

/* Returns the number of bytes that differ. */
static int plan_at(struct plan *plan, const struct planner *planner, const struct shadow *shadow,
                   const struct frame *frame, int start_line)
{
    struct damage damage;

    plan->start_line = start_line;
    lay_out(plan, &planner->setup->module, shadow, frame);
    find_damage(&damage, plan, &planner->setup->module, shadow);
    choose_mode(plan, planner, shadow, &damage);
    if (start_line != shadow->start_line)
        plan->cost += write_cost(&planner->cost, 1);
    return damage.bytes;
}

/* The start line at which the fewest bytes differ; the lowest of equals, so 0 if it can be. */
static int best_start_line(const struct module *module, const struct shadow *shadow,
                           const struct frame *frame)
{
    uint64_t want[FRAME_COLUMNS], have[FRAME_COLUMNS], unknown = 0;
    int best = 0, fewest = INT_MAX;

    for (int page = 0; page < RING_PAGES; page++)
        unknown |= shadow->known & BIT(page) ? 0 : UINT64_C(0xFF) << 8 * page;
    for (int x = 0; x < module->width; x++) {
        want[x] = column_of(frame, x);
        have[x] = column_of(&shadow->ram, x);
    }
    for (int line = 0; line < RING_ROWS; line++) {
        uint64_t visible = visible_rows(module, line);
        int bytes = 0;

        for (int x = 0; x < module->width && bytes < fewest; x++)
            bytes +=
                count_nonzero_bytes(((rotate_rows(want[x], line) ^ have[x]) | unknown) & visible);
        if (bytes < fewest) {
            fewest = bytes;
            best = line;
        }
    }
    return best;
}

void plan_update(struct plan *plan, const struct planner *planner, const struct shadow *shadow,
                 const struct frame *frame)
{
    int bytes = plan_at(plan, planner, shadow, frame, shadow->start_line);

    if (!planner->may_scroll || bytes < SCROLL_MIN_BYTES)
        return;
    int line = best_start_line(&planner->setup->module, shadow, frame);
    if (line == shadow->start_line)
        return;

    /* Rows that cross page boundaries make later updates more expensive, so a small saving is not
     * enough. */
    struct plan scrolled;
    plan_at(&scrolled, planner, shadow, frame, line);
    if (scrolled.cost < (line == 0 ? plan->cost : plan->cost - plan->cost / 8))
        *plan = scrolled;
}
