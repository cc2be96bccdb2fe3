#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "client/cli/input.h"
#include "client/completion/complete.h"
#include "client/verbs/verbs.h"

static int run_verb(const struct verb *verb, const struct command_line *line)
{
    struct client client;
    int status = verb_check(verb, line);

    if (status != EXIT_DONE)
        return status;
    client_init(&client, line);
    status = verb->run(&client);
    client_finish(&client);
    return status;
}

static bool follows_pipe(const struct command_line *line)
{
    struct number number;
    struct stat input;

    if (!line->verb || fstat(STDIN_FILENO, &input) < 0 || !S_ISFIFO(input.st_mode))
        return false;
    if (streq(line->verb, "progress"))
        return !line->count || !number_scan(line->operands[0], &number);
    return (streq(line->verb, "log") || streq(line->verb, "set")) && input_is_stdin(line);
}

/* Even a mistyped option must not kill the job that writes to us. */
static void read_to_end(void)
{
    char bytes[BUFSIZ];

    while (read(STDIN_FILENO, bytes, sizeof bytes) > 0)
        continue;
}

static int run_line(const struct command_line *line)
{
    const struct verb *verb = line->verb ? verb_require(line->verb) : NULL;
    if (line->verb && !verb)
        return EXIT_USAGE;
    if (line->options[OPT_HELP].text)
        help_print(verb);
    else if (line->options[OPT_VERSION].text)
        puts("oledctl " OLEDD_VERSION);
    else if (verb)
        return run_verb(verb, line);
    else
        return fail(EXIT_USAGE,
                    "a verb is needed, for example: oledctl text Hello (see oledctl --help)");
    return EXIT_DONE;
}

static int run(char **words)
{
    struct command_line line;
    int status = options_parse(&line, words) == EXIT_DONE ? run_line(&line) : EXIT_USAGE;

    if (status == EXIT_USAGE && follows_pipe(&line))
        read_to_end();
    return status;
}

int main(int argc, char **argv)
{
    int status = EXIT_DONE;

    if (argc > 1 && streq(argv[1], "--complete"))
        complete(argv + 2);
    else
        status = run(argv + (argc > 0));
    if (fflush(stdout) != 0 || ferror(stdout))
        return fail(EXIT_FAILED, "cannot write to standard output");
    return status;
}
