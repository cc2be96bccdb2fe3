#include <stdio.h>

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

static int run(char **words)
{
    struct command_line line;

    if (options_parse(&line, words) != EXIT_DONE)
        return EXIT_USAGE;

    const struct verb *verb = line.verb ? verb_require(line.verb) : NULL;
    if (line.verb && !verb)
        return EXIT_USAGE;
    if (line.options[OPT_HELP].text)
        help_print(verb);
    else if (line.options[OPT_VERSION].text)
        puts("oledctl " OLEDD_VERSION);
    else if (verb)
        return run_verb(verb, &line);
    else
        return fail(EXIT_USAGE,
                    "a verb is needed, for example: oledctl text Hello (see oledctl --help)");
    return EXIT_DONE;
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
