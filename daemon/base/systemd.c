#include "daemon/base/systemd.h"

#include <fcntl.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

enum { FIRST_PASSED = 3, MESSAGE_MOST = 4096 /* What the manager reads. */ };

/* Returns its size, or 0 if there is none. A name that starts with @ is abstract. */
static socklen_t manager_address(struct sockaddr_un *address)
{
    const char *name = getenv("NOTIFY_SOCKET");
    size_t length = name ? strlen(name) : 0;

    if (!length || length >= sizeof address->sun_path || !strchr("/@", *name))
        return 0;
    *address = (struct sockaddr_un){.sun_family = AF_UNIX};
    memcpy(address->sun_path, name, length);
    if (*name == '@')
        address->sun_path[0] = '\0';
    return offsetof(struct sockaddr_un, sun_path) + length;
}

void systemd_notify(const char *format, ...)
{
    struct sockaddr_un address;
    socklen_t size = manager_address(&address);
    int fd = size ? socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0) : -1;
    char message[MESSAGE_MOST];
    va_list arguments;

    if (fd < 0)
        return;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    sendto(fd, message, strlen(message), MSG_NOSIGNAL, (struct sockaddr *)&address, size);
    close(fd);
}

/* 0 unless the variable is a positive number. */
static long long number_in(const char *variable)
{
    const char *text = getenv(variable);
    char *end = NULL;
    long long number = text ? strtoll(text, &end, 10) : 0;

    return number > 0 && !*end ? number : 0;
}

int systemd_socket(void)
{
    if (number_in("LISTEN_PID") != getpid() || !number_in("LISTEN_FDS"))
        return -1;
    return fcntl(FIRST_PASSED, F_SETFD, FD_CLOEXEC) < 0 ? -1 : FIRST_PASSED;
}

usec_t systemd_watchdog(void)
{
    bool is_ours = !getenv("WATCHDOG_PID") || number_in("WATCHDOG_PID") == getpid();

    return is_ours ? number_in("WATCHDOG_USEC") : 0;
}
