#include <stdlib.h>

#include "client/follow.h"
#include "client/input.h"
#include "client/layout.h"
#include "client/verbs.h"

struct progress {
    struct size size;
    double done; /* The number that means 100%. */
    char *label;
};

/* Reads "42", "42.5", "42,5" or "42 %" and the space after it. Returns what follows, or NULL. */
static char *read_number(char *text, double *number)
{
    size_t length = strspn(text, "+-0123456789.,eE");
    char *comma = memchr(text, ',', length), *end;

    if (comma)
        *comma = '.';
    *number = strtod(text, &end);
    if (length == 0 || end != text + length)
        return NULL;
    end += strspn(end, " ");
    end += *end == '%';
    return end + strspn(end, " ");
}

/* A line of nothing but numbers gives its last, since pv -n -t puts the time first. */
static bool read_line(const char *line, double *number)
{
    char *clean = input_clean(line), *rest = clean + strspn(clean, " ");

    do
        rest = read_number(rest, number);
    while (rest && *rest);

    bool numeric = rest != NULL;
    free(clean);
    return numeric;
}

static bool is_number(const char *line)
{
    double number;

    return read_line(line, &number);
}

static cJSON *progress_request(const void *context, const char *line)
{
    const struct progress *progress = context;
    double number;

    read_line(line, &number);
    double percent = CLAMP(number * 100 / progress->done, 0, 100);
    return layout_progress(progress->size, percent, progress->label);
}

static int follow_numbers(struct client *client, const struct progress *progress)
{
    struct feed feed = {"main", 1, is_number, progress_request, progress_request, progress};
    int status = follow(client, &feed);

    if (status == EXIT_DONE && !feed.accepted)
        return complain(EXIT_FAILED, "no number came, as an argument or on standard input");
    return status;
}

int verb_progress(struct client *client)
{
    const char *first = client->line.count ? client->line.operands[0] : "";
    bool given = is_number(first), piped = streq(first, "-");
    struct progress progress = {.done = option_number(client, OPT_MAX, 100)};
    struct buffer label = {0};
    int status = given || piped ? EXIT_DONE : input_expect(client, "a number");

    if (status != EXIT_DONE || (status = client_size(client, &progress.size)) != EXIT_DONE)
        return status;
    input_join(client, given || piped, &label);
    progress.label = input_clean(buffer_text(&label));
    status = given ? client_do(client, progress_request(&progress, first), NULL)
                   : follow_numbers(client, &progress);
    free(progress.label);
    buffer_free(&label);
    return status;
}
