#include "daemon/setup/command.h"

#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "daemon/base/log.h"
#include "proto/base/alloc.h"

bool command_exists(const char *program)
{
    const char *path = getenv("PATH");
    char *folders = xstrdup(path ? path : ""), *rest = folders;
    bool found = *program == '/' && access(program, X_OK) == 0;

    for (const char *folder; *program != '/' && !found && (folder = strsep(&rest, ":"));) {
        char *file = xasprintf("%s/%s", folder, program);

        found = access(file, X_OK) == 0;
        free(file);
    }
    free(folders);
    return found;
}

static void redirect(posix_spawn_file_actions_t *files, enum command_mode mode)
{
    static const int nulled[] = {
        [COMMAND_FOREGROUND] = 0, [COMMAND_UNINTERRUPTED] = 2, [COMMAND_SILENT] = 3};

    for (int fd = 0; fd < nulled[mode]; fd++)
        posix_spawn_file_actions_addopen(files, fd, "/dev/null", O_RDWR, 0);
}

static int spawn(pid_t *child, enum command_mode mode, const char *const *words)
{
    posix_spawn_file_actions_t files;
    posix_spawnattr_t attributes;
    sigset_t none;

    sigemptyset(&none);
    posix_spawn_file_actions_init(&files);
    redirect(&files, mode);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setflags(&attributes,
                             POSIX_SPAWN_SETSIGMASK |
                                 (mode == COMMAND_FOREGROUND ? 0 : POSIX_SPAWN_SETSID));

    int error = posix_spawnp(child, words[0], &files, &attributes, (char *const *)words, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    return error;
}

bool command_run(enum command_mode mode, const char *const *words)
{
    pid_t child;
    int status;

    fflush(stdout);

    int error = spawn(&child, mode, words);
    if (error && mode != COMMAND_SILENT)
        log_error("cannot run %s: %s", words[0], strerror(error));
    return !error && waitpid(child, &status, 0) == child && status == 0;
}
