#include "proto/model/model.h"

#include <stdio.h>

#include "proto/base/util.h"

#define SETTLE (100 * MILLISECOND)

enum { SSD1305, SSD1306, SSD1309, SSD1315, SH1106, SH1107, CH1116, CHIPS };
enum { HORIZONTAL, VERTICAL, PAGED };
enum { NO = -1 };

static const struct {
    const char *name;
    int columns, pages;
    uint8_t status;
} chips[CHIPS] = {
    {"ssd1305", 132, 8, 0x01}, {"ssd1306", 128, 8, 0x06}, {"ssd1309", 128, 8, 0x01},
    {"ssd1315", 128, 8, 0x01}, {"sh1106", 132, 8, 0x08},  {"sh1107", 128, 16, 0x07},
    {"ch1116", 132, 8, 0x16},
};

/* Argument bytes of each opcode on each chip, in the order above. */
static const struct opcode {
    uint8_t first, last;
    int8_t arguments[CHIPS];
} opcodes[] = {
    {0x00, 0x17, {0, 0, 0, 0, 0, 0, 0}},       {0x18, 0x1F, {0, 0, 0, NO, 0, NO, 0}},
    {0x20, 0x20, {1, 1, 1, 1, NO, 0, NO}},     {0x21, 0x21, {2, 2, 2, 2, NO, 0, NO}},
    {0x22, 0x22, {2, 2, 2, 2, NO, NO, NO}},    {0x23, 0x23, {NO, 1, NO, 1, NO, NO, 1}},
    {0x24, 0x24, {NO, NO, NO, NO, NO, NO, 2}}, {0x26, 0x27, {4, 6, 7, 6, NO, NO, 3}},
    {0x29, 0x2A, {5, 5, 7, 7, NO, NO, NO}},    {0x2C, 0x2D, {NO, 6, 7, 6, NO, NO, 0}},
    {0x2E, 0x2F, {0, 0, 0, 0, NO, NO, 0}},     {0x30, 0x33, {NO, NO, NO, NO, 0, NO, 0}},
    {0x40, 0x7F, {0, 0, 0, 0, 0, NO, 0}},      {0x81, 0x81, {1, 1, 1, 1, 1, 1, 1}},
    {0x82, 0x82, {1, NO, NO, NO, NO, NO, 1}},  {0x8D, 0x8D, {NO, 1, NO, 1, NO, NO, NO}},
    {0x91, 0x93, {4, NO, NO, NO, NO, NO, NO}}, {0xA0, 0xA1, {0, 0, 0, 0, 0, 0, 0}},
    {0xA3, 0xA3, {2, 2, 2, 2, NO, NO, NO}},    {0xA4, 0xA7, {0, 0, 0, 0, 0, 0, 0}},
    {0xA8, 0xA8, {1, 1, 1, 1, 1, 1, 1}},       {0xAB, 0xAB, {3, NO, NO, NO, NO, NO, NO}},
    {0xAD, 0xAD, {1, 1, NO, 1, 1, 1, 1}},      {0xAE, 0xAF, {0, 0, 0, 0, 0, 0, 0}},
    {0xB0, 0xB7, {0, 0, 0, 0, 0, 0, 0}},       {0xB8, 0xBF, {NO, NO, NO, NO, NO, 0, NO}},
    {0xC0, 0xC0, {0, 0, 0, 0, 0, 0, 0}},       {0xC8, 0xC8, {0, 0, 0, 0, 0, 0, 0}},
    {0xD3, 0xD3, {1, 1, 1, 1, 1, 1, 1}},       {0xD5, 0xD5, {1, 1, 1, 1, 1, 1, 1}},
    {0xD6, 0xD6, {NO, 1, NO, 1, NO, NO, NO}},  {0xD8, 0xD8, {1, NO, NO, NO, NO, NO, NO}},
    {0xD9, 0xD9, {1, 1, 1, 1, 1, 1, 1}},       {0xDA, 0xDA, {1, 1, 1, 1, 1, NO, 1}},
    {0xDB, 0xDB, {1, 1, 1, 1, 1, 1, 1}},       {0xDC, 0xDC, {NO, NO, 1, NO, NO, 1, NO}},
    {0xE0, 0xE0, {0, NO, NO, NO, 0, 0, 0}},    {0xE3, 0xE3, {0, 0, 0, 0, 0, 0, 0}},
    {0xEE, 0xEE, {0, NO, NO, NO, 0, 0, 0}},    {0xFD, 0xFD, {NO, NO, 1, NO, NO, NO, NO}},
};

/* Pairs of opcodes that turn one thing off and on. */
static const struct {
    uint8_t off, on;
    size_t offset;
} switches[] = {
    {0x2E, 0x2F, offsetof(struct model_state, scrolling)},
    {0xA0, 0xA1, offsetof(struct model_state, remap)},
    {0xA4, 0xA5, offsetof(struct model_state, all_on)},
    {0xA6, 0xA7, offsetof(struct model_state, inverse)},
    {0xAE, 0xAF, offsetof(struct model_state, on)},
    {0xC0, 0xC8, offsetof(struct model_state, com_reversed)},
    {0xEE, 0xE0, offsetof(struct model_state, modifying)},
};

static bool is_sino(const struct model *m)
{
    return m->chip >= SH1106;
}

void model_forbid(struct model *m, bool broken, const char *rule)
{
    if (broken && !m->violation[0])
        snprintf(m->violation, sizeof m->violation, "%s", rule);
}

static void reset(struct model *m)
{
    m->blinks += m->state.on;
    m->state = (struct model_state){
        .mode = PAGED,
        .right = chips[m->chip].columns - 1,
        .bottom = 7,
        .registers = {[0x81] = 0x7F, [0xD9] = 0x22, [0xDA] = 0x12},
    };
    m->state.registers[0xA8] = chips[m->chip].pages * 8 - 1;
    m->state.registers[0xAD] = is_sino(m) ? 0x8B : 0;
}

void model_scramble(struct model *m)
{
    for (int page = 0; page < MODEL_PAGES; page++) {
        for (int column = 0; column < MODEL_COLUMNS; column++) {
            m->garbage = m->garbage * 1664525 + 1013904223;
            m->ram[page][column] = m->garbage >> 24;
        }
    }
}

void model_lose_power(struct model *m)
{
    reset(m);
    model_scramble(m);
    memset(m->written, 0, sizeof m->written);
}

void model_init(struct model *m, const struct model_module *module)
{
    *m = (struct model){.module = *module, .vcc_changed = -SETTLE, .chip = SSD1306};
    m->vdd = !module->vdd_switch;
    m->vcc = !module->vcc_switch;
    for (int chip = 0; chip < CHIPS; chip++)
        if (streq(chips[chip].name, module->chip))
            m->chip = chip;
    model_lose_power(m);
}

static bool pump_runs(const struct model *m)
{
    return is_sino(m) ? m->state.registers[0xAD] & 1 : m->state.registers[0x8D] & 4;
}

bool model_is_lit(const struct model *m)
{
    return m->state.on && m->vdd && m->vcc && (m->module.external || pump_runs(m));
}

/* The place in RAM that a pixel of the panel shows. */
static void locate(const struct model *m, int x, int y, int *column, int *row)
{
    const struct model_state *s = &m->state;
    const struct model_module *g = &m->module;

    if (m->chip == SH1107) { /* Its COM lines are columns, and a narrow panel is centred. */
        int common = (128 - g->width) / 2 + (s->com_reversed ? g->width - 1 - x : x);
        *column = (common + s->registers[0xD3] + s->registers[0xDC]) & 127;
        *row = s->remap ? 127 - y : y;
        return;
    }
    *column = MIN(g->first_column + x, chips[m->chip].columns - 1);
    if (is_sino(m) && !s->remap) /* Sino Wealth remaps on reading RAM, Solomon on writing. */
        *column = chips[m->chip].columns - 1 - *column;
    *row = ((s->com_reversed ? y : g->height - 1 - y) + s->start_line + s->registers[0xD3]) & 63;
}

static bool shows_garbage(const struct model *m)
{
    for (int y = 0; y < m->module.height; y++) {
        for (int x = 0, column, row; x < m->module.width; x++) {
            locate(m, x, y, &column, &row);
            if (!m->written[row / 8][column])
                return true;
        }
    }
    return false;
}

static bool is_jumbled(const struct model *m)
{
    const uint8_t *registers = m->state.registers;

    if (m->chip == SH1107)
        return (registers[0xA8] & 127) != m->module.width - 1;
    return (registers[0xA8] & 63) != m->module.height - 1 ||
           (registers[0xDA] ^ m->module.com_pins) & 0x30 || m->state.scrolling ||
           registers[0xD6] & 1 || registers[0x23] & (is_sino(m) ? 0x80 : 0x20);
}

bool model_look(const struct model *m, uint8_t *pixels)
{
    bool lit = model_is_lit(m);

    for (int y = 0; y < m->module.height; y++) {
        for (int x = 0, column, row; x < m->module.width; x++) {
            locate(m, x, y, &column, &row);
            bool set = m->ram[row / 8][column] >> row % 8 & 1;
            *pixels++ = lit && (m->state.all_on || set != m->state.inverse);
        }
    }
    return !lit || !is_jumbled(m);
}

uint8_t model_status(const struct model *m)
{
    return chips[m->chip].status | !m->state.on << 6;
}

void model_set_pin(struct model *m, enum model_pin pin, bool on, usec_t now)
{
    if (pin == MODEL_RESET && on != m->in_reset) {
        m->in_reset = on;
        reset(m);
    } else if (pin == MODEL_VCC && on != m->vcc) {
        model_forbid(m, m->state.on, "VCC switched while the display is on");
        model_forbid(m, on && !m->vdd, "VCC on while VDD is off");
        model_forbid(m, on && shows_garbage(m), "VCC on before RAM was written");
        m->vcc = on;
        m->vcc_changed = now;
    } else if (pin == MODEL_VDD && on != m->vdd) {
        model_forbid(m, m->state.on, "VDD off while the display is on");
        model_forbid(m, !on && m->module.vcc_switch && (m->vcc || now - m->vcc_changed < SETTLE),
                     "VDD off less than 100 ms after VCC");
        m->vdd = on;
        model_lose_power(m);
    }
}

static void check_command(struct model *m, uint8_t opcode, usec_t now)
{
    const struct model_state *s = &m->state;

    model_forbid(m, opcode == 0xAD && is_sino(m) && s->on, "DC-DC command while the display is on");
    if (opcode != 0xAF || s->on)
        return;
    model_forbid(m, !m->vcc || now - m->vcc_changed < SETTLE,
                 "display on less than 100 ms after VCC");
    model_forbid(m, shows_garbage(m), "display on with garbage in RAM");
    model_forbid(m, m->module.external && pump_runs(m), "pump on with external VCC");
}

static void set_pointer(struct model_state *s, uint8_t opcode)
{
    if (s->mode != PAGED)
        return;
    if (opcode >= 0xB0) {
        s->page = opcode & 15;
        return;
    }
    s->start_column = opcode < 0x10 ? (s->start_column & 0xF0) | opcode
                                    : (s->start_column & 0x0F) | (opcode & 15) << 4;
    s->column = s->start_column;
}

static void set_addressing(struct model *m, const uint8_t *command)
{
    struct model_state *s = &m->state;

    if (m->chip == SH1107) {
        s->registers[0x20] = command[0] & 1; /* Vertical addressing. */
    } else if (command[0] == 0x20) {
        s->mode = command[1] & 3;
    } else if (command[0] == 0x21) {
        s->left = command[1] % chips[m->chip].columns;
        s->right = command[2] % chips[m->chip].columns;
        s->column = s->mode == PAGED ? s->column : s->left;
    } else {
        s->top = command[1] & 7;
        s->bottom = command[2] & 7;
        s->page = s->mode == PAGED ? s->page : s->top;
    }
}

static void flip_switch(struct model *m, uint8_t opcode)
{
    struct model_state *s = &m->state;

    m->blinks += opcode == 0xAE && s->on;
    if (opcode == 0x2E && s->scrolling)
        model_scramble(m);
    if (opcode == 0xE0)
        s->saved_column = s->column;
    if (opcode == 0xEE && s->modifying)
        s->column = s->saved_column;
    for (size_t i = 0; i < COUNT(switches); i++)
        if (opcode == switches[i].off || opcode == switches[i].on)
            *((bool *)s + switches[i].offset) = opcode == switches[i].on;
}

static void execute(struct model *m, const uint8_t *command, int arguments)
{
    struct model_state *s = &m->state;
    uint8_t opcode = command[0];

    if (opcode < 0x20 || (opcode & 0xF0) == 0xB0)
        set_pointer(s, opcode);
    else if (opcode <= 0x22)
        set_addressing(m, command);
    else if ((opcode & 0xFC) == 0x30)
        s->registers[0x30] = opcode & 3;
    else if ((opcode & 0xC0) == 0x40)
        s->start_line = opcode & 63;
    else if (opcode == 0xFD)
        s->locked = command[1] & 4;
    else if (arguments == 1)
        s->registers[opcode] = command[1];
    else
        flip_switch(m, opcode);
}

static int arguments_of(const struct model *m, uint8_t opcode)
{
    for (const struct opcode *row = opcodes; row < opcodes + COUNT(opcodes); row++)
        if (opcode >= row->first && opcode <= row->last)
            return row->arguments[m->chip];
    return NO;
}

static void take_command(struct model *m, uint8_t byte, usec_t now)
{
    struct model_state *s = &m->state;

    s->pending[s->pending_count++] = byte;
    int arguments = arguments_of(m, s->pending[0]);
    if (s->pending_count <= arguments)
        return;
    s->pending_count = 0;
    model_forbid(m, arguments == NO, "an opcode that this chip lacks");
    if (arguments == NO || (s->locked && s->pending[0] != 0xFD))
        return;
    check_command(m, s->pending[0], now);
    execute(m, s->pending, arguments);
}

/* Moves a counter through its range, and says whether it wrapped. */
static bool advance_counter(uint8_t *counter, int first, int last, int modulus)
{
    bool wraps = *counter == last;

    *counter = wraps ? first : (*counter + 1) % modulus;
    return wraps;
}

static void take_data(struct model *m, uint8_t byte)
{
    struct model_state *s = &m->state;
    int columns = chips[m->chip].columns;

    if (s->locked)
        return;
    if (s->column < columns) {
        int column = s->remap || is_sino(m) ? s->column : columns - 1 - s->column;
        m->ram[s->page][column] = byte;
        m->written[s->page][column] = true;
    }
    if (m->chip == SH1107 && s->registers[0x20])
        advance_counter(&s->page, 0, 15, 16);
    else if (is_sino(m))
        s->column = MIN(s->column + 1, columns);
    else if (s->mode == PAGED)
        advance_counter(&s->column, s->start_column, s->right, columns);
    else if (s->mode == VERTICAL && advance_counter(&s->page, s->top, s->bottom, 8))
        advance_counter(&s->column, s->left, s->right, columns);
    else if (s->mode == HORIZONTAL && advance_counter(&s->column, s->left, s->right, columns))
        advance_counter(&s->page, s->top, s->bottom, 8);
}

void model_write(struct model *m, bool is_data, const uint8_t *bytes, size_t length, usec_t now)
{
    model_forbid(m, !m->vdd, "a signal while VDD is off");
    model_forbid(m, m->in_reset, "a signal during reset");
    for (size_t i = 0; i < length && m->vdd && !m->in_reset; i++) {
        if (is_data)
            take_data(m, bytes[i]);
        else
            take_command(m, bytes[i], now);
    }
}

void model_noise(struct model *m, const uint8_t *bytes, size_t length)
{
    bool was_valid = !m->violation[0];

    model_write(m, false, bytes, length, 0);
    if (was_valid)
        m->violation[0] = '\0';
}
