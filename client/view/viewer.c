#include "client/view/viewer.h"

#include <poll.h>
#include <signal.h>
#include <unistd.h>

#include "client/session/socket.h"
#include "client/view/interrupts.h"

void viewer_open(struct viewer *viewer, bool has_terminal)
{
    static const int ending[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, 0};
    static const int all[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGTSTP, SIGWINCH, 0};

    *viewer = (struct viewer){.signals = interrupts_catch(has_terminal ? all : ending),
                              .has_terminal = has_terminal};
    if (has_terminal)
        terminal_enter(&viewer->terminal);
}

void viewer_close(struct viewer *viewer)
{
    if (viewer->has_terminal)
        terminal_leave(&viewer->terminal);
    interrupts_release(viewer->signals);
}

void viewer_draw(struct viewer *viewer, const struct canvas *canvas)
{
    const struct canvas *shown = &viewer->shown;
    bool erase_first =
        viewer->stale || canvas->width != shown->width || canvas->height != shown->height;

    if (erase_first || !canvas_equals(canvas, shown))
        terminal_draw(&viewer->terminal, canvas, erase_first);
    viewer->shown = *canvas;
    viewer->stale = false;
}

void viewer_clear(struct viewer *viewer)
{
    terminal_clear(&viewer->terminal);
    viewer->stale = true;
}

static void take_signal(struct viewer *viewer)
{
    int number = interrupts_take(viewer->signals);

    if (number == SIGTSTP) {
        terminal_leave(&viewer->terminal);
        raise(SIGSTOP);
        terminal_enter(&viewer->terminal);
    }
    if (number == SIGWINCH || number == SIGTSTP)
        viewer->stale = true;
    else if (number)
        viewer->ended = true;
}

char viewer_wait(struct viewer *viewer, int fd, usec_t deadline)
{
    struct pollfd sources[] = {
        {.fd = viewer->signals, .events = POLLIN},
        {.fd = viewer->terminal.has_keys ? STDIN_FILENO : -1, .events = POLLIN},
        {.fd = fd, .events = POLLIN},
    };
    char key = 0;

    poll(sources, COUNT(sources), poll_timeout(deadline));
    if (sources[0].revents)
        take_signal(viewer);
    else if (sources[1].revents)
        viewer->ended |= read(STDIN_FILENO, &key, 1) != 1 || key == 'q';
    return key;
}
