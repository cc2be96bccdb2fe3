#include "client/view/interrupts.h"

#include <signal.h>
#include <sys/signalfd.h>
#include <unistd.h>

int interrupts_catch(const int *numbers)
{
    sigset_t set;

    sigemptyset(&set);
    for (; *numbers; numbers++)
        sigaddset(&set, *numbers);

    int fd = signalfd(-1, &set, SFD_CLOEXEC | SFD_NONBLOCK);
    if (fd >= 0)
        sigprocmask(SIG_BLOCK, &set, NULL);
    return fd;
}

int interrupts_take(int fd)
{
    struct signalfd_siginfo info;

    return read(fd, &info, sizeof info) == sizeof info ? (int)info.ssi_signo : 0;
}

void interrupts_release(int fd)
{
    sigset_t none;

    if (fd < 0)
        return;
    close(fd);
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
}
