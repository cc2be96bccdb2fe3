#include "tests/unit/panel_fixture.h"

#include <errno.h>
#include <stdio.h>

#include "daemon/base/log.h"

enum { BUS_HZ = 400000, STEPS_MOST = 100000 };

struct fixture fixture;

const char *const all_modules[] = {"ssd1305-128x32", "ssd1306-128x32",
                                   "ssd1306-128x64", "ssd1306-96x16",
                                   "ssd1306-72x40",  "ssd1306-64x48",
                                   "ssd1306-64x32",  "ssd1309-128x64",
                                   "ssd1315-128x64", "sh1106-128x64",
                                   "sh1107-128x64",  "sh1107-128x128",
                                   "ch1116-128x64",  NULL};
const char *const all_chips[] = {
    "ssd1305-128x32", "ssd1306-128x32", "ssd1309-128x64", "ssd1315-128x64",
    "sh1106-128x64",  "sh1107-128x64",  "ch1116-128x64",  NULL};

void log_at(int level, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(fixture.last_line, sizeof fixture.last_line, format, arguments);
    va_end(arguments);
    fixture.logged[level]++;
}

int port_open(struct port *port, struct why *why)
{
    port->opens++;
    return port->no_node ? why_set(why, -ENOENT, "no node") : 0;
}

bool port_has(const struct port *port, enum pin pin)
{
    return port->wires >> pin & 1;
}

bool port_is_on(const struct port *port, enum pin pin)
{
    return port->on[pin];
}

int port_set(struct port *port, enum pin pin, bool on)
{
    static const enum model_pin pins[] = {
        [PIN_VDD] = MODEL_VDD, [PIN_VCC] = MODEL_VCC, [PIN_RESET] = MODEL_RESET};

    if (port_has(port, pin)) {
        port->resets += pin == PIN_RESET && on && !port->on[pin];
        port->on[pin] = on;
        model_set_pin(&port->model, pins[pin], on, port->now);
    }
    return 0;
}

/* Takes the time of a transfer, and says whether it goes through whole. */
static bool transfer(struct port *port, size_t length)
{
    long clocks = port->cost.transfer + port->cost.byte * length;
    bool planned = port->cut_in && --port->cut_in == 0;

    port->transfers++;
    port->clocks += clocks;
    port->now += clocks * SECOND / BUS_HZ;
    return !planned && (int)roll(100) >= port->cut_percent;
}

static void send_commands(struct port *port, const uint8_t *bytes, size_t length)
{
    for (const uint8_t *byte = bytes; byte < bytes + length; byte++) {
        port->opcodes[*byte] += port->model.state.pending_count == 0;
        model_write(&port->model, false, byte, 1, port->now);
    }
}

ssize_t port_write(struct port *port, bool is_data, const uint8_t *bytes, size_t length)
{
    length = MIN(length, (size_t)port->cost.longest);

    bool whole = transfer(port, length);
    if (port->unplugged || port->no_node)
        return -EREMOTEIO;
    port->data_bytes += is_data ? length : 0;

    size_t arrived = whole ? length : roll(length + 1);
    if (is_data)
        model_write(&port->model, true, bytes, arrived, port->now);
    else
        send_commands(port, bytes, arrived);
    if (port->after_write)
        port->after_write();
    return whole ? (ssize_t)length : -EREMOTEIO;
}

int port_read_status(struct port *port)
{
    if (!port->readable)
        return -EOPNOTSUPP;
    return transfer(port, 2) && !port->unplugged ? model_status(&port->model) : -EREMOTEIO;
}

int port_park(struct port *port UNUSED, bool parked UNUSED)
{
    return 0;
}

struct bus_cost port_cost(const struct port *port)
{
    return port->cost;
}

void port_explain(const struct port *port UNUSED, int result, struct why *why)
{
    why_set(why, result, "nothing answers");
}

usec_t port_now(const struct port *port)
{
    return port->now;
}

void port_pause(struct port *port, usec_t duration)
{
    port->now += duration;
}

void wire_up(const char *name, unsigned wires)
{
    unsigned buses;
    const struct module *module = module_find(name, &name, &buses);
    struct model_module built = {"",
                                 module->width,
                                 module->height,
                                 module->column_offset,
                                 module->com_pins,
                                 .external = !module->chip->pump_on.length,
                                 .vcc_switch = wires & WIRE_VCC,
                                 .vdd_switch = wires & WIRE_VDD};

    fixture = (struct fixture){
        .port = {.now = HOUR, .wires = wires, .cost = {9, 20, 128}, .readable = true},
        .setup = {*module, module->internal, .external = built.external, .use_window = true,
                  .use_start_line = true, .read_status = true, .refresh_timing = true},
        .wish = {.power = POWER_ON, .look = {.brightness = 100}},
    };
    snprintf(built.chip, sizeof built.chip, "%s", module->chip->name);
    model_init(&fixture.port.model, &built);
    driver_init(&fixture.driver, &fixture.port, &fixture.setup);
}

void use_external_supply(void)
{
    fixture.setup.external = fixture.port.model.module.external = true;
}

static struct canvas *canvas(void)
{
    fixture.canvas.width = setup_width(&fixture.setup);
    fixture.canvas.height = setup_height(&fixture.setup);
    return &fixture.canvas;
}

static void speckle(struct box box)
{
    for (int y = box.y; y < box.y + box.h; y++)
        for (int x = box.x; x < box.x + box.w; x++)
            canvas_paint(canvas(), (struct box){x, y, 1, 1}, roll(2) ? COLOR_ON : COLOR_OFF);
}

void wish_for_speckle(void)
{
    speckle(canvas_box(canvas()));
    frame_from_canvas(&fixture.wish.frame, canvas(), &fixture.setup);
}

static struct box some_box(int most)
{
    return (struct box){roll(canvas()->width), roll(canvas()->height), 1 + roll(most),
                        1 + roll(most)};
}

void wish_for_some_change(void)
{
    int distance = (int)roll(25) - 12;

    switch (roll(6)) {
    case 0:
        canvas_move(canvas(), 0, distance);
        break;
    case 1:
        canvas_move(canvas(), distance, 0);
        break;
    case 2:
        canvas_paint(canvas(), some_box(LIMIT_WIDTH), roll(3));
        break;
    case 3:
        speckle(some_box(LIMIT_WIDTH / 2));
        break;
    default:
        for (int count = roll(12); count > 0; count--)
            speckle(some_box(6));
    }
    frame_from_canvas(&fixture.wish.frame, canvas(), &fixture.setup);
}

void step(usec_t limit)
{
    usec_t due = driver_step(&fixture.driver, &fixture.wish, false);

    fixture.port.now = MAX(fixture.port.now, MIN(due, limit));
}

void run_for(usec_t duration)
{
    usec_t end = fixture.port.now + duration;

    for (int idle = 0; fixture.port.now < end;) {
        usec_t before = fixture.port.now;

        step(end);
        idle = fixture.port.now == before ? idle + 1 : 0;
        assert_in_range(idle, 0, 3); /* More would be a busy loop. */
    }
}

static bool is_settled(const struct driver *driver)
{
    return driver->met && !(driver->stage == STAGE_LIT && driver->sweeping);
}

void settle(void)
{
    for (int steps = 0; steps < STEPS_MOST; steps++) {
        usec_t due = driver_step(&fixture.driver, &fixture.wish, false);

        if (is_settled(&fixture.driver))
            return;
        assert_true(due != NEVER);
        fixture.port.now = MAX(fixture.port.now, due);
    }
    fail_msg("%s never settled", fixture.setup.module.name);
}

/* Follows a pixel to the panel: mirrored, then turned clockwise a quarter at a time. */
static int place_on_panel(int x, int y)
{
    const struct setup *setup = &fixture.setup;
    int width = canvas()->width, height = canvas()->height;

    x = setup->mirror ? width - 1 - x : x;
    for (int turn = 0; turn < setup->rotate + setup->module.rotate; turn += 90) {
        int old_x = x, old_width = width;

        x = height - 1 - y;
        y = old_x;
        width = height;
        height = old_width;
    }
    return y * width + x;
}

bool panel_is_right(void)
{
    uint8_t pixels[LIMIT_WIDTH * LIMIT_HEIGHT];
    const struct canvas *wanted = canvas();
    bool right = model_is_lit(&fixture.port.model) && model_look(&fixture.port.model, pixels);

    for (int y = 0; y < wanted->height && right; y++)
        for (int x = 0; x < wanted->width && right; x++)
            right = pixels[place_on_panel(x, y)] ==
                    (canvas_get(wanted, x, y) != fixture.wish.look.invert);
    return right;
}

void assert_lawful(void)
{
    if (fixture.port.model.violation[0])
        fail_msg("%s with wires %u: %s", fixture.setup.module.name, fixture.port.wires,
                 fixture.port.model.violation);
}

void assert_shown(void)
{
    assert_lawful();
    if (!panel_is_right())
        fail_msg("%s with wires %u shows the wrong picture", fixture.setup.module.name,
                 fixture.port.wires);
}
