#include "client/session/simulator.h"

#include <errno.h>
#include <libgen.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "proto/base/alloc.h"

/* Looks near this program first, because a user's PATH has no sbin. The caller frees the result. */
static char *find_daemon(void)
{
    static const char *const nearby[] = {"oledd", "../sbin/oledd", "../daemon/oledd"};
    char *self = realpath("/proc/self/exe", NULL), *path = NULL;
    const char *folder = self ? dirname(self) : NULL;

    for (size_t i = 0; folder && !path && i < COUNT(nearby); i++) {
        char *guess = xasprintf("%s/%s", folder, nearby[i]);

        path = access(guess, X_OK) == 0 ? xstrdup(guess) : NULL;
        free(guess);
    }
    free(self);
    return path ? path : xstrdup(access(OLEDD_PATH, X_OK) == 0 ? OLEDD_PATH : "oledd");
}

/* Returns an errno. */
static int spawn(struct simulator *simulator, const char **words)
{
    posix_spawn_file_actions_t actions;
    int ends[2];

    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) < 0)
        return errno;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);

    int error = posix_spawnp(&simulator->pid, words[0], &actions, NULL, (char **)words, environ);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    simulator->connection.fd = ends[0];
    return error;
}

bool simulator_start(struct simulator *simulator, const struct client *client, struct size size,
                     const char *page)
{
    char *program = find_daemon(), sides[32];
    const char *words[10] = {program, "--preview", sides}, **word = words + 3;

    snprintf(sides, sizeof sides, "%dx%d", size.width, size.height);
    if (option_text(client, OPT_CONFIG)) {
        *word++ = "--config";
        *word++ = option_text(client, OPT_CONFIG);
    } else if (option_text(client, OPT_PANEL)) {
        *word++ = "--panel";
        *word++ = option_text(client, OPT_PANEL);
    }
    *word++ = "--";
    *word = page;
    *simulator = (struct simulator){.connection.fd = -1, .timeout = client->timeout};
    signal(SIGCHLD, SIG_DFL); /* If our parent left it ignored, waitpid() would get no status. */

    int error = spawn(simulator, words);
    if (error) {
        fail(EXIT_FAILED, "cannot run %s: %s", program, strerror(error));
        connection_close(&simulator->connection);
        simulator->pid = 0;
    }
    free(program);
    return !error;
}

bool simulator_stop(struct simulator *simulator)
{
    int status = 0;

    if (!simulator->pid)
        return true;
    connection_close(&simulator->connection);
    waitpid(simulator->pid, &status, 0);
    simulator->pid = 0;
    if (WIFSIGNALED(status))
        fail(EXIT_FAILED, "the oledd that draws the preview was killed: %s",
             strsignal(WTERMSIG(status)));
    return status == 0; /* If it exited with an error, it has printed the reason. */
}

bool simulator_ask(struct simulator *simulator, cJSON *request, cJSON **reply)
{
    struct buffer text = {0};
    cJSON *got = NULL;

    json_print(&text, request);
    cJSON_Delete(request);

    int r = connection_ask(&simulator->connection, buffer_text(&text),
                           clock_now() + simulator->timeout, &got);
    bool ok = r == 0 && reply_check(got, NULL) == EXIT_DONE;
    buffer_free(&text);
    if (r == -ETIMEDOUT) {
        fail(EXIT_FAILED, "the oledd that draws the preview does not answer");
        kill(simulator->pid, SIGKILL);
    }
    if (!ok)
        simulator_stop(simulator);
    if (reply)
        *reply = got;
    else
        cJSON_Delete(got);
    return ok;
}
