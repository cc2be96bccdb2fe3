#include "daemon/agent/shell.h"

#include <errno.h>
#include <grp.h>
#include <pwd.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "proto/base/buffer.h"
#include "proto/protocol.h"

#define SHELL "/bin/sh"

enum { CANNOT_RUN = 126 }; /* The status that the shell uses for this. */

PRINTF(1, 2) static _Noreturn void fail_to_run(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    vdprintf(STDERR_FILENO, format, arguments);
    va_end(arguments);
    _exit(CANNOT_RUN);
}

static void switch_user(const struct passwd *user)
{
    if (initgroups(user->pw_name, user->pw_gid) < 0 || setgid(user->pw_gid) < 0 ||
        setuid(user->pw_uid) < 0)
        fail_to_run("cannot become %s: %s", user->pw_name, strerror(errno));
}

static bool is_passed_on(const char *variable)
{
    static const char *const starts[] = {"PATH=", "LANG=",         "LC_",
                                         "TZ=",   "OLEDD_SOCKET=", (LENDER_VARIABLE "=")};

    for (size_t i = 0; i < COUNT(starts); i++)
        if (starts_with(variable, starts[i]))
            return true;
    return false;
}

/* `user` is NULL if ours has no name, as in a container. */
static void clean_environment(const struct passwd *user)
{
    char **kept = environ;

    for (char **variable = environ; *variable; variable++)
        if (is_passed_on(*variable))
            *kept++ = *variable;
    *kept = NULL;
    if (user) {
        setenv("HOME", user->pw_dir, true);
        setenv("USER", user->pw_name, true);
        setenv("LOGNAME", user->pw_name, true);
    }
}

/* Drops the folders that the user may not enter. Otherwise a mistyped command would fail with
 * "Permission denied" instead of "not found". */
static void prune_path(void)
{
    char *rest = getenv("PATH");
    struct buffer kept = {0};

    for (const char *folder; (folder = strsep(&rest, ":"));)
        if (access(folder, X_OK) == 0 || errno != EACCES)
            buffer_printf(&kept, "%s%s", kept.length ? ":" : "", folder);
    if (kept.length)
        setenv("PATH", kept.data, true);
    else
        unsetenv("PATH");
    buffer_free(&kept);
}

static void restore_signals(void)
{
    sigset_t none;

    for (int number = 1; number < NSIG; number++)
        signal(number, SIG_DFL);
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
}

void shell_exec(const char *line, const struct passwd *user)
{
    setsid(); /* So that the command cannot type into our terminal. */
    if (user)
        switch_user(user);
    clean_environment(user ? user : getpwuid(geteuid()));
    prune_path();
    restore_signals();
    umask(022);
    if (chdir("/") == 0)
        execl(SHELL, "sh", "-c", "--", line, NULL);
    fail_to_run("cannot run " SHELL ": %s", strerror(errno));
}
