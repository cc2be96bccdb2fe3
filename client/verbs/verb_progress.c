#include <stdlib.h>

#include "client/cli/amount.h"
#include "client/cli/input.h"
#include "client/pipe/line_queue.h"
#include "client/verbs/verbs.h"

#define FIGURE_AND_BAR "big {whole:percent}\nbar {done}"

/* Once a line of one form has come, weaker forms are ignored: rsync -v prints the names of files
 * between its meters, and a file may be named "2024" or "50% off". */
enum line_form { FORM_NONE, FORM_SENTENCE, FORM_NUMBERS, FORM_METER };

struct progress {
    struct number whole; /* The total, which is 100%. */
    bool has_max;
    char *label;
    double percent; /* The latest. */
    enum line_form best_form;
};

/* Accepts a line that has only numbers, and takes the last: pv -n -t prints the time first. */
static bool read_line(const struct progress *progress, const char *line, struct number *part)
{
    char *clean = input_clean(line);
    const char *rest = clean + strspn(clean, " ");

    do
        rest = amount_scan_part(rest, &progress->whole, part);
    while (rest && *rest);

    bool numeric = rest != NULL;
    free(clean);
    return numeric;
}

static bool is_number(const struct progress *progress, const char *line)
{
    struct number part;

    return read_line(progress, line, &part);
}

static enum line_form read_percent(const struct progress *progress, struct input_line line,
                                   double *percent)
{
    struct number part;

    if (line.is_redrawn && amount_find_percent(line.text, percent))
        return FORM_METER;
    if (line.is_finished && read_line(progress, line.text, &part)) {
        *percent = amount_percent(&part, &progress->whole);
        return FORM_NUMBERS;
    }
    if (amount_find_percent(line.text, percent))
        return FORM_SENTENCE;
    return progress->has_max && amount_find_bytes(line.text, &progress->whole, percent) ? FORM_METER
                                                                                        : FORM_NONE;
}

static bool accept_line(void *context, struct input_line line)
{
    struct progress *progress = context;
    char *clean = input_clean(line.text);
    double percent = 0;

    line.text = clean;

    enum line_form form = read_percent(progress, line, &percent);
    free(clean);
    if (form == FORM_NONE || form < progress->best_form)
        return false;
    progress->percent = percent;
    if (line.is_finished)
        progress->best_form = form;
    return true;
}

static cJSON *progress_request(const void *context, const char *line UNUSED)
{
    const struct progress *progress = context;
    double percent = progress->percent;
    cJSON *request =
        request_new_page(*progress->label ? "title {label}\n" FIGURE_AND_BAR : FIGURE_AND_BAR);
    cJSON *values = values_of(request_first_item(request));

    put_number(values, "whole", (int)percent); /* Rounded down, so that 100% means done. */
    put_number(values, "done", percent);
    if (*progress->label)
        request_put_page_text(request, "label", progress->label, MAX_HEADING_BYTES);
    return request;
}

/* Appends the number that the operands start with, which may have its unit in a second word.
 * Returns how many words that is. */
static int take_number(const struct client *client, const struct progress *progress,
                       struct buffer *number)
{
    char *const *words = client->line.operands;
    struct number part;

    if (!client->line.count || !is_number(progress, words[0]))
        return 0;
    if (client->line.count > 1 && !is_number(progress, words[1])) {
        buffer_printf(number, "%s %s", words[0], words[1]);
        if (read_line(progress, buffer_text(number), &part) && part.measure)
            return 2;
        buffer_truncate(number, 0);
    }
    buffer_add_text(number, words[0]);
    return 1;
}

static int follow_numbers(struct client *client, struct progress *progress)
{
    struct line_handler handler = {"main",           1,       accept_line, progress_request,
                                   progress_request, progress};
    int status = line_queue_follow(client, &handler);

    if (status == EXIT_DONE && !handler.accepted)
        return fail(EXIT_FAILED,
                    "found no number in the arguments or on standard input; expected "
                    "for example: oledctl progress 42, --max 4GB for the bytes of dd, or curl -#");
    return status;
}

int verb_progress(struct client *client)
{
    struct progress progress = {.whole = {100, 100}};
    struct buffer number = {0}, label = {0};

    progress.has_max = option_text(client, OPT_MAX);
    if (progress.has_max)
        progress.whole = client->line.options[OPT_MAX].amount;

    int given = take_number(client, &progress, &number);
    bool piped = client->line.count && streq(client->line.operands[0], "-");
    int status = given || piped ? EXIT_DONE : input_refuse_terminal(&client->line, "a number");

    input_join(&client->line, piped ? 1 : given, &label);
    progress.label = input_clean(buffer_text(&label));
    if (given)
        accept_line(&progress, (struct input_line){number.data, .is_finished = true});
    if (status == EXIT_DONE)
        status = given ? client_run(client, progress_request(&progress, NULL), NULL)
                       : follow_numbers(client, &progress);
    free(progress.label);
    buffer_free(&number);
    buffer_free(&label);
    return status;
}
