#include "proto/terminal.h"

#include <limits.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "proto/base/utf8.h"

#define HIDE_CURSOR "\x1B[?25l"
#define SHOW_CURSOR "\x1B[?25h"
#define CURSOR_UP "\x1B[%dA"
#define CURSOR_HOME "\x1B[H"
#define ERASE_BELOW "\x1B[J"

static uint32_t half_block(const struct canvas *canvas, int x, int y)
{
    static const uint32_t blocks[] = {' ', 0x2580, 0x2584, 0x2588};

    return blocks[canvas_is_lit(canvas, x, y) + 2 * canvas_is_lit(canvas, x, y + 1)];
}

static uint32_t braille(const struct canvas *canvas, int x, int y)
{
    static const uint8_t dots[4][2] = {{0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}};
    uint32_t code = 0x2800;

    for (int i = 0; i < 8; i++)
        if (canvas_is_lit(canvas, x + i % 2, y + i / 2))
            code |= dots[i / 2][i % 2];
    return code;
}

struct view {
    uint32_t (*character)(const struct canvas *canvas, int x, int y);
    int across, down; /* Pixels in a character. */
    int columns, rows;
    bool framed;
};

/* A terminal of 80 by 24 has no room for half blocks, and gets Braille dots. One row is left for
 * the cursor. */
static struct view choose_view(const struct canvas *canvas, bool in_place)
{
    struct view view = {half_block, 1, 2, canvas->width, (canvas->height + 1) / 2};
    struct winsize window;

    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) < 0)
        return view;

    int columns = window.ws_col ? window.ws_col : INT_MAX;
    int rows = window.ws_row && in_place ? window.ws_row - 1 : INT_MAX;
    if (view.columns > columns || view.rows > rows)
        view = (struct view){braille, 2, 4, MIN((canvas->width + 1) / 2, columns),
                             MIN((canvas->height + 3) / 4, rows)};
    view.framed = view.columns + 2 <= columns && view.rows + 2 <= rows;
    return view;
}

static void add_rule(struct buffer *out, int columns, const char *left, const char *right)
{
    buffer_add_text(out, left);
    for (int i = 0; i < columns; i++)
        buffer_add_text(out, "─");
    buffer_printf(out, "%s\n", right);
}

/* Returns the number of lines. */
static int add_picture(struct buffer *out, const struct canvas *canvas, bool in_place)
{
    struct view view = choose_view(canvas, in_place);
    const char *side = view.framed ? "│" : "";

    if (view.framed)
        add_rule(out, view.columns, "┌", "┐");
    for (int row = 0; row < view.rows; row++) {
        buffer_add_text(out, side);
        for (int column = 0; column < view.columns; column++)
            utf8_add(out, view.character(canvas, column * view.across, row * view.down));
        buffer_printf(out, "%s\n", side);
    }
    if (view.framed)
        add_rule(out, view.columns, "└", "┘");
    return view.rows + 2 * view.framed;
}

/* In one piece, so that the terminal does not show it half drawn. Frees `text`. */
static void write_out(struct buffer *text)
{
    fputs(buffer_text(text), stdout);
    fflush(stdout);
    buffer_free(text);
}

void terminal_print(const struct canvas *canvas)
{
    struct buffer text = {0};

    add_picture(&text, canvas, false);
    write_out(&text);
}

void terminal_draw(struct terminal *terminal, const struct canvas *canvas, bool erase_first)
{
    struct buffer text = {0};

    buffer_add_text(&text, "\r");
    if (terminal->rows)
        buffer_printf(&text, CURSOR_UP, terminal->rows);
    if (erase_first)
        buffer_add_text(&text, ERASE_BELOW);
    terminal->rows = add_picture(&text, canvas, true);
    write_out(&text);
}

void terminal_clear(struct terminal *terminal)
{
    fputs(CURSOR_HOME ERASE_BELOW, stdout);
    fflush(stdout);
    terminal->rows = 0;
}

void terminal_enter(struct terminal *terminal)
{
    *terminal = (struct terminal){0};
    terminal->has_keys =
        tcgetpgrp(STDIN_FILENO) == getpgrp() && tcgetattr(STDIN_FILENO, &terminal->usual) == 0;
    if (terminal->has_keys) {
        struct termios quiet = terminal->usual;

        quiet.c_lflag &= ~(tcflag_t)(ECHO | ICANON);
        quiet.c_cc[VMIN] = 1;
        tcsetattr(STDIN_FILENO, TCSANOW, &quiet);
    }
    fputs(HIDE_CURSOR, stdout);
}

void terminal_leave(struct terminal *terminal)
{
    if (terminal->has_keys)
        tcsetattr(STDIN_FILENO, TCSANOW, &terminal->usual);
    fputs(SHOW_CURSOR, stdout);
    fflush(stdout);
}
