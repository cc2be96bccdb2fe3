#include <stdlib.h>

#include "client/cli/input.h"
#include "client/verbs/verbs.h"
#include "proto/base/alloc.h"
#include "proto/base/words.h"

/* Tells KEY=TEXT from a line of the page, whose first word never has an equals sign. */
static bool is_value(const char *word)
{
    return word[0] != '#' && word[strcspn(word, "= \t\n")] == '=';
}

static void add_value(cJSON *request, const char *word)
{
    char *name = xstrndup(word, strcspn(word, "="));

    put_text(values_of(request), name, word + strlen(name) + 1);
    free(name);
}

static const char *const keywords[] = {"title", "big",    "text",    "note", "row", "bar",
                                       "stat",  "graph",  "icon",    "qr",   "if",  "each",
                                       "maybe", "unless", "picture", "wake", NULL};

/* If the user forgets the name, the first line would silently become the name. */
static bool looks_like_line(const char *name)
{
    for (const char *const *keyword = keywords; *keyword; keyword++)
        if (starts_with(name, *keyword) && name[strlen(*keyword)] == ' ')
            return true;
    return false;
}

static bool lacks_quotes(const struct command_line *line)
{
    for (int i = 1; i + 1 < line->count; i++)
        if (is_one_of(line->operands[i], keywords))
            return true;
    return false;
}

/* Blank lines and comments do not count. */
static bool has_lines(const char *text)
{
    while (*(text += strspn(text, " \t\r\n")) == '#')
        text += strcspn(text, "\n");
    return *text;
}

static bool looks_like_file(const char *word)
{
    const char *suffix = strrchr(word, '.');

    return suffix && streq(suffix, ".page") && !strpbrk(word, "=# \t\n");
}

static int check_operands(const struct command_line *line)
{
    if (looks_like_line(line->operands[0]))
        return fail(
            EXIT_USAGE,
            "page needs a name before the line \"%s\", for example: oledctl page ups 'title UPS'",
            line->operands[0]);
    for (int i = 1; i < line->count; i++)
        if (looks_like_file(line->operands[i]))
            return fail(EXIT_USAGE,
                        "page cannot open a file; give it on standard input: oledctl page %s <%s",
                        line->operands[0], line->operands[i]);
    return EXIT_DONE;
}

static int run_and_warn(struct client *client, cJSON *request)
{
    cJSON *reply;
    const cJSON *warning;
    int status = client_run(client, request, &reply);

    cJSON_ArrayForEach (warning, json_get(reply, "warnings"))
        if (cJSON_IsString(warning))
            print_warning("%s", warning->valuestring);
    if (status == EXIT_FAILED && lacks_quotes(&client->line))
        print_warning("put each line in quotes, for example: oledctl page ups 'title My UPS'");
    cJSON_Delete(reply);
    return status;
}

int verb_page(struct client *client)
{
    if (check_operands(&client->line) != EXIT_DONE)
        return EXIT_USAGE;

    const struct command_line no_operands = {.verb = client->line.verb};
    struct buffer lines = {0};
    cJSON *request = request_new("page");
    int status = EXIT_DONE;

    put(request, "screen", string_from_argument(client->line.operands[0]));
    for (int i = 1; i < client->line.count; i++) {
        cJSON *word = string_from_argument(client->line.operands[i]);

        if (is_value(word->valuestring))
            add_value(request, word->valuestring);
        else if (!streq(word->valuestring, "-"))
            buffer_printf(&lines, "%s%s", lines.data ? "\n" : "", word->valuestring);
        cJSON_Delete(word);
    }
    if (!lines.data)
        status = input_read(&no_operands, &lines);
    put_text(request, "text", buffer_text(&lines));
    if (status == EXIT_DONE)
        status = run_and_warn(client, request);
    else
        cJSON_Delete(request);
    if (status == EXIT_DONE && !has_lines(buffer_text(&lines)))
        print_warning("the page has no lines, so it is now blank; give all its lines each time, "
                      "for example: oledctl page ups 'title UPS' 'big {ups}' --keep");
    buffer_free(&lines);
    return status;
}
