/* The heat map in characters: coloured half blocks in a terminal, and shades anywhere else. */
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "client/view/heat_map.h"

#define RESET_COLORS "\x1B[0m"

enum { FOREGROUND = 38, BACKGROUND = 48, SCALE_COLUMNS = 32 };
enum palette { PALETTE_SHADES, PALETTE_256, PALETTE_TRUE };

static const char *getenv_or_empty(const char *name)
{
    const char *value = getenv(name);

    return value ? value : "";
}

static enum palette choose_palette(void)
{
    if (!isatty(STDOUT_FILENO) || *getenv_or_empty("NO_COLOR") ||
        streq(getenv_or_empty("TERM"), "dumb"))
        return PALETTE_SHADES;
    return streq(getenv_or_empty("COLORTERM"), "truecolor") ||
                   streq(getenv_or_empty("COLORTERM"), "24bit")
               ? PALETTE_TRUE
               : PALETTE_256;
}

/* How many pixels one character must cover for the map to fit the terminal. */
static int choose_step(const struct heat_map *heat)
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

static void add_color(struct buffer *out, enum palette palette, int layer, double fraction)
{
    struct rgb c = heat_color(fraction);

    if (palette == PALETTE_TRUE)
        buffer_printf(out, "\x1B[%d;2;%d;%d;%dm", layer, c.red, c.green, c.blue);
    else
        buffer_printf(out, "\x1B[%d;5;%dm", layer,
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
    add_color(out, palette, FOREGROUND, upper);
    add_color(out, palette, BACKGROUND, lower);
    buffer_add_text(out, "▀");
}

/* The worst pixel in a square, so that shrinking the map hides nothing. */
static double worst_in(const struct heat_map *heat, int left, int top, int side)
{
    double worst = 0;

    for (int y = top; y < MIN(top + side, heat->height); y++)
        for (int x = left; x < MIN(left + side, heat->width); x++)
            worst = MAX(worst, heat_fraction(heat, x, y));
    return worst;
}

void heat_map_to_text(struct buffer *out, const struct heat_map *heat)
{
    enum palette palette = choose_palette();
    const char *reset = palette == PALETTE_SHADES ? "" : RESET_COLORS;
    int step = choose_step(heat);

    for (int y = 0; y < heat->height; y += 2 * step) {
        for (int x = 0; x < heat->width; x += step)
            add_character(out, palette, worst_in(heat, x, y, step),
                          worst_in(heat, x, y + step, step));
        buffer_printf(out, "%s\n", reset);
    }
    buffer_add_text(out, "\n0 ");
    for (int x = 0; x < SCALE_COLUMNS; x++)
        add_character(out, palette, x / (SCALE_COLUMNS - 1.0), x / (SCALE_COLUMNS - 1.0));
    buffer_printf(out, "%s ", reset);
    heat_add_hours(out, heat->worst);
    buffer_add_text(out, " weighted hours\n\n");
}
