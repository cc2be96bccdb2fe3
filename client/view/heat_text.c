/* The heat map in characters: coloured half blocks in a terminal, and shades anywhere else. */
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "client/view/heat.h"

#define PLAIN "\x1B[0m"

enum { INK = 38, PAPER = 48, SCALE_COLUMNS = 32 };
enum palette { PALETTE_SHADES, PALETTE_256, PALETTE_TRUE };

static const char *variable(const char *name)
{
    const char *value = getenv(name);

    return value ? value : "";
}

static enum palette choose_palette(void)
{
    if (!isatty(STDOUT_FILENO) || *variable("NO_COLOR") || streq(variable("TERM"), "dumb"))
        return PALETTE_SHADES;
    return streq(variable("COLORTERM"), "truecolor") || streq(variable("COLORTERM"), "24bit")
               ? PALETTE_TRUE
               : PALETTE_256;
}

/* Pixels across one character. */
static int choose_step(const struct heat *heat)
{
    struct winsize window;

    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) < 0 || !window.ws_col)
        return 1;
    return (heat->width + window.ws_col - 1) / window.ws_col;
}

/* The nearest of the colour cube's levels, which are 0, 95, 135, 175, 215 and 255. */
static int cube_level(int value)
{
    return value < 48 ? 0 : MAX(1, (value - 35) / 40);
}

static void add_color(struct buffer *out, enum palette palette, int role, double share)
{
    struct rgb c = heat_color(share);

    if (palette == PALETTE_TRUE)
        buffer_printf(out, "\x1B[%d;2;%d;%d;%dm", role, c.red, c.green, c.blue);
    else
        buffer_printf(out, "\x1B[%d;5;%dm", role,
                      16 + 36 * cube_level(c.red) + 6 * cube_level(c.green) + cube_level(c.blue));
}

static void add_character(struct buffer *out, enum palette palette, double upper, double lower)
{
    static const char *const shades[] = {" ", "░", "▒", "▓", "█"};
    size_t darkest = COUNT(shades) - 1;

    if (palette == PALETTE_SHADES) {
        buffer_add_text(out, shades[(int)(MAX(upper, lower) * darkest + 0.8)]);
        return;
    }
    add_color(out, palette, INK, upper);
    add_color(out, palette, PAPER, lower);
    buffer_add_text(out, "▀");
}

/* The worst of a square, so that shrinking hides nothing. */
static double worst_in(const struct heat *heat, int left, int top, int side)
{
    double worst = 0;

    for (int y = top; y < MIN(top + side, heat->height); y++)
        for (int x = left; x < MIN(left + side, heat->width); x++)
            worst = MAX(worst, heat_share(heat, x, y));
    return worst;
}

void heat_to_text(struct buffer *out, const struct heat *heat)
{
    enum palette palette = choose_palette();
    const char *plain = palette == PALETTE_SHADES ? "" : PLAIN;
    int step = choose_step(heat);

    for (int y = 0; y < heat->height; y += 2 * step) {
        for (int x = 0; x < heat->width; x += step)
            add_character(out, palette, worst_in(heat, x, y, step),
                          worst_in(heat, x, y + step, step));
        buffer_printf(out, "%s\n", plain);
    }
    buffer_add_text(out, "\n0 ");
    for (int x = 0; x < SCALE_COLUMNS; x++)
        add_character(out, palette, x / (SCALE_COLUMNS - 1.0), x / (SCALE_COLUMNS - 1.0));
    buffer_printf(out, "%s ", plain);
    heat_add_hours(out, heat->worst);
    buffer_add_text(out, " weighted hours\n\n");
}
