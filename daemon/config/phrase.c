#include "daemon/config/phrase.h"

#include <stdlib.h>
#include <strings.h>

#include "daemon/config/ini.h"
#include "daemon/values/values.h"
#include "proto/base/alloc.h"
#include "proto/base/duration.h"

enum { NAME_MOST = 64, USER_MOST = 64, COMMAND_MOST = 4096, TIME_MOST = 40 };

bool phrase_take(char **text, const char *word)
{
    char *at = ini_skip(*text);

    if (strncasecmp(at, word, strlen(word)) != 0 || !ini_ends_word(at + strlen(word)))
        return false;
    *text = at + strlen(word);
    return true;
}

/* The longest run of words that is a time: "1", "1 h" and "1 h 30 min" all are. */
bool phrase_take_time(char **text, usec_t *time)
{
    char *at = ini_skip(*text), words[TIME_MOST + 1];

    for (size_t length = strnlen(at, TIME_MOST); length; length--) {
        memcpy(words, at, length);
        words[length] = '\0';
        if (ini_ends_word(at + length) && duration_parse(words, time)) {
            *text = at + length;
            return true;
        }
    }
    return false;
}

int phrase_take_command(char **text, struct command_setting *command, struct why *why)
{
    char *start = ini_skip(*text), *line = ini_escaped_word(text);
    bool quoted = line != start;

    if (!line || !*ini_skip(line))
        return why_set(why, -1,
                       "\"run\" needs a command in quotes, for example: run \"uptime -p\"");
    if (quoted ? !ini_ends_word(*text) || line[strlen(line) - 1] == '\\' : !!strpbrk(line, "\"'"))
        return why_set(why, -1,
                       "the command's quotes do not pair; write \\\" for a quote inside it, for "
                       "example: run \"date \\\"+%%H %%M\\\"\"");
    if (strlen(line) > COMMAND_MOST)
        return why_set(why, -1,
                       "the command has %zu bytes, but can have at most %d; put it in a script",
                       strlen(line), COMMAND_MOST);
    command->line = xstrdup(line);
    return 0;
}

int phrase_take_user(char **text, struct command_setting *command, struct why *why)
{
    const char *user = ini_word(text);

    if (!user || !*user || strlen(user) > USER_MOST || strpbrk(user, " \t\"'#;:,/"))
        return why_set(why, -1, "\"as\" needs a user name after it, for example: as root");
    free(command->user);
    command->user = xstrdup(user);
    return 0;
}

int phrase_end(char *text, const char *expected, struct why *why)
{
    const char *word = ini_word(&text);

    return word ? why_set(why, -1, "expected %s, not \"%.60s\"", expected, word) : 0;
}

int phrase_check_name(const char *name, size_t count, size_t most, struct why *why)
{
    if (!value_name_is_valid(name) || strlen(name) > NAME_MOST)
        return why_set(why, -1,
                       "\"%.60s\" is not a valid name; use one word of at most %d bytes, without { "
                       "} : or |, for example: room_temp",
                       name, NAME_MOST);
    return count < most ? 0 : why_set(why, -1, "this section can have at most %zu lines", most);
}

void command_setting_print(const struct command_setting *command, struct buffer *out)
{
    buffer_add_text(out, "run ");
    ini_quote(out, command->line);
    if (command->user)
        buffer_printf(out, " as %s", command->user);
}

void command_setting_free(struct command_setting *command)
{
    free(command->line);
    free(command->user);
}
