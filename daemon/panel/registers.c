#include "daemon/panel/registers.h"

#include <assert.h>

enum {
    OP_COLUMN_LOW = 0x00,
    OP_COLUMN_HIGH = 0x10,
    OP_MODE = 0x20,
    OP_COLUMNS = 0x21,
    OP_PAGES = 0x22,
    OP_START_LINE = 0x40,
    OP_CONTRAST = 0x81,
    OP_PUMP = 0x8D,
    OP_REMAP = 0xA0,
    OP_SHOW_RAM = 0xA4,
    OP_INVERSE = 0xA6,
    OP_MULTIPLEX = 0xA8,
    OP_IREF = 0xAD,
    OP_DC_DC = 0xAD,
    OP_PAGE = 0xB0,
    OP_COM_SCAN = 0xC0,
    OP_OFFSET = 0xD3,
    OP_CLOCK = 0xD5,
    OP_PRECHARGE = 0xD9,
    OP_COM_PINS = 0xDA,
    OP_VCOMH = 0xDB,
    OP_NOP = 0xE3,
};

enum { MODE_HORIZONTAL = 0, MODE_PAGE = 2 };

/* Contrast alone barely dims these panels, so at this percentage or less the pre-charge and VCOMH
 * are lowered too. Both values of VCOMH mean 0.65 VCC. Less than that smears or blacks out some
 * panels. */
enum { DEEP_AT = 5, DEEP_PRECHARGE = 0x11, DEEP_VCOMH_SOLOMON = 0x00, DEEP_VCOMH_SINO = 0x22 };

static void add(struct commands *out, const uint8_t *bytes, size_t length)
{
    assert(out->length + length <= sizeof out->at);
    memcpy(out->at + out->length, bytes, length);
    out->length += length;
}

#define ADD(out, ...) add(out, (uint8_t[]){__VA_ARGS__}, sizeof((uint8_t[]){__VA_ARGS__}))

static void add_bytes(struct commands *out, const struct bytes *bytes)
{
    add(out, bytes->at, bytes->length);
}

/* The datasheets do not say whether an old window limits page mode, so reset the window first. */
static void add_page_mode(struct commands *out, const struct chip *chip)
{
    ADD(out, OP_COLUMNS, 0, chip->columns - 1, OP_PAGES, 0, chip->pages - 1, OP_MODE, MODE_PAGE);
}

void registers_resync(struct commands *out, const struct setup *setup)
{
    /* The longest command has seven arguments. */
    ADD(out, OP_NOP, OP_NOP, OP_NOP, OP_NOP, OP_NOP, OP_NOP, OP_NOP);
    add_bytes(out, &setup->module.chip->unlock);
}

void registers_darken(struct commands *out, const struct setup *setup)
{
    ADD(out, OP_DISPLAY_OFF);
    add_bytes(out, &setup->module.chip->pump_off);
}

static void add_supply(struct commands *out, const struct setup *setup, bool lit, bool other_family)
{
    const struct chip *chip = setup->module.chip;

    /* Sino Wealth's DC-DC command needs the display off. It has the opcode of Solomon's IREF. */
    if (!lit || chip->family != FAMILY_SINO)
        add_bytes(out, setup->external ? &chip->pump_off : &chip->pump_on);
    if (setup->module.iref && !other_family)
        ADD(out, OP_IREF, setup->module.iref & 0xFF);
    if (!other_family || setup->external)
        return;
    /* The other family's pump too, or the panel would stay dark. */
    if (chip->family == FAMILY_SINO)
        ADD(out, OP_PUMP, 0x14);
    else if (!lit)
        ADD(out, OP_DC_DC, 0x8B);
}

static void add_geometry(struct commands *out, const struct module *module)
{
    if (module->chip->sideways)
        ADD(out, OP_REMAP, OP_COM_SCAN);
    else
        ADD(out, OP_REMAP | 1, OP_COM_SCAN | 8, OP_COM_PINS, module->com_pins);
    ADD(out, OP_OFFSET, module->display_offset);
}

void registers_restore(struct commands *out, const struct setup *setup, enum restore restore,
                       bool other_family)
{
    const struct module *module = &setup->module;
    const struct chip *chip = module->chip;
    bool lit = restore != RESTORE_DARK;

    if (!lit)
        ADD(out, OP_DISPLAY_OFF);
    add_supply(out, setup, lit, other_family);
    if (restore != RESTORE_GENTLY) {
        ADD(out, OP_MULTIPLEX, (chip->sideways ? module->width : module->height) - 1);
        ADD(out, OP_CLOCK, setup->drive.clock);
        add_bytes(out, &chip->pump_voltage);
        ADD(out, OP_SHOW_RAM);
    }
    add_bytes(out, &chip->effects_off);
    if (chip->family == FAMILY_SOLOMON)
        add_page_mode(out, chip);
    add_geometry(out, module);
}

struct levels registers_levels(const struct setup *setup, struct appearance look, bool sino)
{
    const struct drive *drive = &setup->drive;
    int deep_vcomh = sino ? DEEP_VCOMH_SINO : DEEP_VCOMH_SOLOMON;
    bool deep = look.brightness <= DEEP_AT;

    return (struct levels){
        /* Contrast 0 is outside the range of some chips. */
        .contrast = MAX(1, (drive->contrast * look.brightness + 50) / 100),
        .precharge = deep && !setup->own_precharge ? DEEP_PRECHARGE : drive->precharge,
        .vcomh = deep && !setup->own_vcomh ? deep_vcomh : drive->vcomh,
        .invert = look.invert,
    };
}

void registers_change(struct commands *out, struct levels from, struct levels to)
{
    if (to.contrast != from.contrast)
        ADD(out, OP_CONTRAST, to.contrast);
    if (to.precharge != from.precharge)
        ADD(out, OP_PRECHARGE, to.precharge);
    if (to.vcomh != from.vcomh)
        ADD(out, OP_VCOMH, to.vcomh);
    if (to.invert != from.invert)
        ADD(out, OP_INVERSE | to.invert);
}

void registers_start_line(struct commands *out, const struct setup *setup, int line)
{
    if (!setup->module.chip->sideways)
        ADD(out, OP_START_LINE | line);
}

void registers_point(struct commands *out, const struct setup *setup, struct cursor *cursor,
                     bool windowed, struct ram_span span)
{
    const struct chip *chip = setup->module.chip;
    int left = setup->module.column_offset + span.left;
    int right = setup->module.column_offset + span.right;
    bool same_mode = windowed == cursor->windowed;
    bool same_pages = same_mode && span.top == cursor->top && span.bottom == cursor->bottom;

    *cursor = (struct cursor){windowed, span.top, span.bottom};
    if (windowed) {
        if (!same_mode)
            ADD(out, OP_MODE, MODE_HORIZONTAL);
        ADD(out, OP_COLUMNS, left, right);
        if (!same_pages) /* A window that was filled has wrapped to its first page. */
            ADD(out, OP_PAGES, span.top, span.bottom);
        return;
    }
    if (!same_mode)
        add_page_mode(out, chip);
    if (!same_pages)
        ADD(out, OP_PAGE | span.top);
    ADD(out, OP_COLUMN_LOW | (left & 15), OP_COLUMN_HIGH | left >> 4);
    if (right == chip->columns - 1) /* Not every datasheet says where the pointer goes next. */
        cursor->top = -1;
}
