/* Finds the cheapest bytes that make the panel show a frame. It only computes, and sends
 * nothing. */
#pragma once

#include "daemon/panel/bus/bus.h"
#include "daemon/panel/frame.h"
#include "daemon/panel/registers.h"

/* What the chip holds, as far as we know. */
struct shadow {
    struct frame ram;
    unsigned known; /* A bit for each page. */
    int start_line;
    struct cursor cursor;
    int missed_saving; /* What the other addressing mode would have saved lately. */
};

struct planner {
    const struct setup *setup;
    struct bus_cost cost;
    bool may_window;
    bool may_scroll;
};

struct plan {
    struct frame ram; /* What RAM holds afterwards. */
    int start_line;   /* To be set after the spans are written. */
    bool windowed;
    int cost;
    int missed_saving; /* For the shadow. */
    int count;
    struct ram_span spans[FRAME_PAGES * FRAME_COLUMNS / 2];
};

void plan_update(struct plan *plan, const struct planner *planner, const struct shadow *shadow,
                 const struct frame *frame);

/* The pages of RAM that are on the panel at a start line. */
unsigned plan_visible_pages(const struct module *module, int start_line);
