#include "daemon/agent/supervisor.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "daemon/agent/lender.h"
#include "daemon/agent/shell.h"
#include "daemon/config/ini.h"

#define IGNORED_OUTPUT ", so its output is not used (to use it, end the command with || true)"

enum { RUN_SECONDS = 30, ERRORS_KEPT = 4096 };
enum { AGENT_FD = STDERR_FILENO + 1 };
enum { OUTPUT, ERRORS, CHILDREN, AGENT, LENDER, WATCHES };

struct supervision {
    struct pollfd watches[WATCHES];
    struct passwd *user; /* NULL if it is our own. */
    pid_t shell;         /* 0 once it has ended. */
    int status;
    bool has_children, used_daemon;
    size_t written;
    struct buffer output, errors; /* All of the output, and the end of the errors. */
};

/* `name` is NULL if the configuration gives none. */
static bool choose_user(struct supervision *run, const char *name, struct outcome *outcome)
{
    static struct passwd entry; /* getpwnam()'s own would not survive the next look-up. */
    static char strings[16 << 10];

    if (!name && geteuid() != 0)
        return true;
    name = name ? name : "nobody";
    if (getpwnam_r(name, &entry, strings, sizeof strings, &run->user) != 0 || !run->user) {
        outcome_fail(outcome, "there is no user %s to run its command", name);
        return false;
    }
    if (entry.pw_uid == geteuid()) {
        run->user = NULL;
    } else if (geteuid() != 0) {
        outcome_fail(outcome, "oledd-agent must run as root to run a command as %s", name);
        return false;
    }
    return true;
}

static bool start_shell(struct supervision *run, const char *line)
{
    int output[2], errors[2], nothing = open("/dev/null", O_RDONLY | O_CLOEXEC);
    sigset_t child;

    sigemptyset(&child);
    sigaddset(&child, SIGCHLD);
    sigprocmask(SIG_BLOCK, &child, NULL);
    signal(SIGCHLD, SIG_DFL);

    int ended = signalfd(-1, &child, SFD_CLOEXEC | SFD_NONBLOCK), lender = lender_open();
    if (nothing < 0 || ended < 0 || lender < 0 || pipe2(output, O_CLOEXEC) < 0 ||
        pipe2(errors, O_CLOEXEC) < 0 || prctl(PR_SET_CHILD_SUBREAPER, 1) < 0 ||
        (run->shell = fork()) < 0)
        return false;
    if (run->shell == 0) {
        dup2(nothing, STDIN_FILENO);
        dup2(output[1], STDOUT_FILENO);
        dup2(errors[1], STDERR_FILENO);
        close(AGENT_FD);
        shell_exec(line, run->user);
    }
    close(output[1]);
    close(errors[1]);
    run->watches[OUTPUT] = (struct pollfd){output[0], POLLIN};
    run->watches[ERRORS] = (struct pollfd){errors[0], POLLIN};
    run->watches[CHILDREN] = (struct pollfd){ended, POLLIN};
    run->watches[AGENT] = (struct pollfd){AGENT_FD, POLLIN};
    run->watches[LENDER] = (struct pollfd){lender, POLLIN};
    return run->has_children = true;
}

static void take_output(struct supervision *run, int stream)
{
    char chunk[1 << 16]; /* The size of a pipe, so one read empties it after the shell has ended. */
    ssize_t got = read(run->watches[stream].fd, chunk, sizeof chunk);

    if (got <= 0) {
        run->watches[stream].fd = -1;
        return;
    }
    run->written += got;
    if (stream == ERRORS)
        buffer_add(&run->errors, chunk, got);
    else
        buffer_add(&run->output, chunk, got);
    if (run->errors.length > ERRORS_KEPT)
        buffer_drop_front(&run->errors, run->errors.length - ERRORS_KEPT);
}

static void reap(struct supervision *run)
{
    struct signalfd_siginfo info;
    pid_t pid;
    int status;

    while (read(run->watches[CHILDREN].fd, &info, sizeof info) > 0)
        continue;
    while ((pid = waitpid(-1, &status, WNOHANG)) > 0) {
        if (pid == run->shell) {
            run->shell = 0;
            run->status = status;
        }
    }
    run->has_children = pid == 0;
}

static void wait_for_events(struct supervision *run, usec_t timeout)
{
    if (poll(run->watches, WATCHES, timeout / MILLISECOND + 1) <= 0)
        return;
    for (int stream = OUTPUT; stream <= ERRORS; stream++)
        if (run->watches[stream].revents)
            take_output(run, stream);
    if (run->watches[CHILDREN].revents)
        reap(run);
    if (run->watches[LENDER].revents)
        run->used_daemon |= lender_answer(run->watches[LENDER].fd, run->user);
}

static void fail(const struct supervision *run, struct outcome *outcome, const char *what,
                 int number, const char *unit)
{
    char *errors = outcome_plain(&run->errors);
    const char *last = "";

    for (char *rest = errors, *line; (line = strsep(&rest, "\n"));)
        if (*(line = ini_trim(line)))
            last = line;
    outcome_fail(outcome, "its command %s%.0d%s", what, number, unit);
    outcome_quote(outcome, last);
    free(errors);
}

static bool has_output(const struct supervision *run)
{
    return strspn(buffer_text(&run->output), " \t\r\n") < run->output.length;
}

static void read_result(const struct supervision *run, const struct command_job *job,
                        struct outcome *outcome)
{
    if (WIFSIGNALED(run->status))
        fail(run, outcome, "was ended by signal ", WTERMSIG(run->status), "");
    else if (WEXITSTATUS(run->status))
        fail(run, outcome, "failed with status ", WEXITSTATUS(run->status),
             job->source && has_output(run) ? IGNORED_OUTPUT : "");
    else if (!job->source || (run->used_daemon && !run->output.length))
        outcome->kind = OUTCOME_NO_VALUE;
    else if (!run->output.length)
        fail(run, outcome, "printed nothing", 0, "");
    else
        outcome_read(outcome, &run->output, job->source);
}

static void watch_command(struct supervision *run, const struct command_job *job,
                          struct outcome *outcome)
{
    usec_t deadline = clock_now() + RUN_SECONDS * SECOND;

    for (bool over = false; !over;) {
        over = job->source ? !run->shell : !run->has_children;
        wait_for_events(run, over ? -MILLISECOND : MAX(deadline - clock_now(), 0));
        if (run->written > OUTCOME_MIB << 20)
            return fail(run, outcome, "was killed for writing more than ", OUTCOME_MIB, " MiB");
        if (run->watches[AGENT].revents)
            return fail(run, outcome, "was stopped", 0, "");
        if (!over && clock_now() >= deadline)
            return fail(run, outcome, "was killed for taking over ", RUN_SECONDS, " s");
    }
    read_result(run, job, outcome);
}

/* A child's pid cannot be reused before we reap it, so no other process gets these signals. */
static void kill_children(void)
{
    DIR *processes = opendir("/proc");

    for (const struct dirent *entry; processes && (entry = readdir(processes));) {
        pid_t pid = strtol(entry->d_name, NULL, 10);

        if (pid > 0 && process_parent(pid) == getpid())
            kill(pid, SIGKILL);
    }
    if (processes)
        closedir(processes);
}

/* When a child dies, its children become ours, and the next round kills them. */
static void kill_all(struct supervision *run)
{
    if (run->shell > 0)
        kill(-run->shell, SIGKILL);
    while (run->has_children) {
        kill_children();
        poll(&run->watches[CHILDREN], 1, 1000);
        reap(run);
    }
}

static _Noreturn void supervise(const struct command_job *job, int agent)
{
    struct supervision run = {0};
    struct outcome outcome = {0};

    dup2(agent, AGENT_FD);
    closefrom(AGENT_FD + 1);
    if (choose_user(&run, job->command.user, &outcome)) {
        if (start_shell(&run, job->command.line))
            watch_command(&run, job, &outcome);
        else
            outcome_fail(&outcome, "its command cannot be started: %s", strerror(errno));
    }
    send(AGENT_FD, &outcome, outcome_size(&outcome), MSG_NOSIGNAL);
    kill_all(&run);
    _exit(EXIT_SUCCESS);
}

int supervisor_start(const struct command_job *job, pid_t *pid)
{
    int ends[2];

    if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) < 0)
        return -errno;
    *pid = fork();
    if (*pid == 0)
        supervise(job, ends[1]);

    int r = *pid < 0 ? -errno : ends[0];
    close(ends[1]);
    if (r < 0)
        close(ends[0]);
    return r;
}
