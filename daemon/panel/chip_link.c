#include "daemon/panel/chip_link.h"

#include <errno.h>

#define VDD_SETTLE (20 * MILLISECOND) /* The SSD1315 wants this before its reset. */
#define RESET_PULSE (10 * MILLISECOND)
#define DARKEN_TIMEOUT SECOND

enum { DARKEN_TRIES = 8 };

static int send(struct chip_link *link, bool is_data, const uint8_t *bytes, size_t length)
{
    while (length) {
        if (is_data && link->cancel_writes)
            return -ECANCELED;

        ssize_t sent = port_write(link->port, is_data, bytes, length);
        link->transfers++;
        if (sent < 0)
            return sent;
        link->bytes += sent;
        bytes += sent;
        length -= sent;
    }
    return 0;
}

int chip_send(struct chip_link *link, const struct commands *commands)
{
    return send(link, false, commands->at, commands->length);
}

int chip_write(struct chip_link *link, const struct frame *ram, bool windowed, struct ram_span span)
{
    struct shadow *shadow = &link->shadow;
    unsigned pages = span_pages(span);
    size_t width = span.right - span.left + 1, length = 0;
    struct commands address = {0};
    uint8_t data[sizeof ram->at];

    if (link->cancel_writes)
        return -ECANCELED;
    for (int page = span.top; page <= span.bottom; page++, length += width) {
        memcpy(data + length, &ram->at[page][span.left], width);
        memcpy(&shadow->ram.at[page][span.left], data + length, width);
    }
    registers_point(&address, link->setup, &shadow->cursor, windowed, span);

    int r = chip_send(link, &address);
    if (r == 0)
        r = send(link, true, data, length);
    if (r < 0)
        shadow->known &= ~pages;
    else if (width == (size_t)link->setup->module.width)
        shadow->known |= pages;
    return r;
}

static int send_display_off(struct chip_link *link)
{
    usec_t give_up = port_now(link->port) + DARKEN_TIMEOUT;
    struct commands commands = {0};
    int r, tries = 0;

    registers_resync(&commands, link->setup);
    registers_darken(&commands, link->setup);
    do
        r = chip_send(link, &commands);
    while (r < 0 && ++tries < DARKEN_TRIES && port_now(link->port) < give_up);
    return r;
}

int chip_darken(struct chip_link *link, bool force)
{
    struct port *port = link->port;
    bool listening = !port_logic_is_off(port) && !port_is_on(port, PIN_RESET);
    int r = listening ? send_display_off(link) : 0;

    if (r < 0)
        port_set(port, PIN_RESET, true);
    if (r < 0 && !port_is_on(port, PIN_RESET) && !force)
        return r;

    int switched = port_set(port, PIN_VCC, false);
    return r < 0 ? r : switched;
}

static int set_and_pause(struct port *port, enum pin pin, bool on, usec_t pause)
{
    int r = port_set(port, pin, on);

    if (r == 0 && port_has(port, pin))
        port_pause(port, pause);
    return r;
}

static int switch_logic_on(struct port *port)
{
    int r = port_set(port, PIN_VDD, true);

    if (r == 0)
        r = port_park(port, false);
    if (r == 0)
        r = port_set(port, PIN_RESET, false);
    if (r == 0)
        port_pause(port, VDD_SETTLE);
    return r;
}

int chip_power_up_logic(struct chip_link *link)
{
    struct port *port = link->port;
    int r = 0;

    /* The panel may be lit. If it does not answer yet, try again after the reset. */
    if (port_has(port, PIN_RESET) || port_logic_is_off(port))
        chip_darken(link, false);
    if (port_logic_is_off(port))
        r = port_is_on(port, PIN_VCC) ? -EIO : switch_logic_on(port);
    if (r == 0)
        r = set_and_pause(port, PIN_RESET, true, RESET_PULSE);
    if (r == 0)
        r = set_and_pause(port, PIN_RESET, false, RESET_PULSE);
    return r < 0 ? r : chip_darken(link, false);
}

int chip_power_down_logic(struct chip_link *link)
{
    struct port *port = link->port;

    if (!port_is_on(port, PIN_VDD))
        return 0;
    if (port_is_on(port, PIN_VCC))
        return -EIO;
    port_pause(port, SUPPLY_SETTLE);

    /* A line left high would feed the chip through its protection diodes. */
    port_set(port, PIN_RESET, true);
    port_park(port, true);

    /* The pause lets it discharge, should the next wish be "on". */
    return set_and_pause(port, PIN_VDD, false, VDD_SETTLE);
}
