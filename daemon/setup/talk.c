#include "daemon/setup/talk.h"

#include <ctype.h>
#include <poll.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "daemon/base/log.h"
#include "daemon/config/ini.h"
#include "proto/base/plain.h"

enum { WIDTH = 79, COLUMN = 34, WORD_MIN = 3, TEXT_MAX = 2048 };

static int signals = -1, interruption;
static bool has_left;

void talk_begin(void)
{
    static const int stop_signals[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM};
    sigset_t set;

    sigemptyset(&set);
    for (size_t i = 0; i < COUNT(stop_signals); i++)
        sigaddset(&set, stop_signals[i]);
    signals = signalfd(-1, &set, SFD_CLOEXEC | SFD_NONBLOCK);
    if (signals < 0)
        fatal("cannot catch signals");
    sigaddset(&set, SIGPIPE);
    sigprocmask(SIG_BLOCK, &set, NULL);
    setvbuf(stdout, NULL, _IOLBF, 0);
}

int talk_interrupted(void)
{
    struct signalfd_siginfo info;

    if (!interruption && read(signals, &info, sizeof info) > 0)
        interruption = info.ssi_signo;
    return interruption;
}

bool talk_is_over(void)
{
    return has_left || talk_interrupted();
}

bool talk_wait(int fd, int milliseconds)
{
    struct pollfd watched[] = {{fd, POLLIN}, {signals, POLLIN}};

    return !talk_interrupted() && poll(watched, COUNT(watched), milliseconds) > 0 &&
           !talk_interrupted();
}

PRINTF(2, 0) static void format_text(struct buffer *out, const char *format, va_list arguments)
{
    char text[TEXT_MAX];

    vsnprintf(text, sizeof text, format, arguments);
    plain_escape(out, text);
}

#define FORMAT_TEXT(out, format)                                                                   \
    do {                                                                                           \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        format_text(out, format, arguments);                                                       \
        va_end(arguments);                                                                         \
    } while (0)

static void break_lines(char *text)
{
    for (char *line = text, *space = NULL; *text; text++) {
        space = *text == ' ' ? text : space;
        if (text - line >= WIDTH && space > line) {
            *space = '\n';
            line = space + 1;
        }
    }
}

void say(const char *format, ...)
{
    struct buffer text = {0};

    FORMAT_TEXT(&text, format);
    if (text.length && isatty(STDOUT_FILENO))
        break_lines(text.data);
    puts(buffer_text(&text));
    buffer_free(&text);
}

void say_verbatim(const char *format, ...)
{
    struct buffer text = {0};

    FORMAT_TEXT(&text, format);
    printf("    %s\n", buffer_text(&text));
    buffer_free(&text);
}

void say_nothing(void)
{
    putchar('\n');
}

/* Reads one byte at a time, to leave the rest for the next question or for a tool that we run. */
static bool read_line(char *line, size_t size)
{
    size_t length = 0;
    char byte = '\0';

    while (talk_wait(STDIN_FILENO, -1) && read(STDIN_FILENO, &byte, 1) == 1 && byte != '\n')
        if (length + 1 < size && byte != '\r')
            line[length++] = byte;
    line[length] = '\0';
    if (byte != '\n' || !isatty(STDIN_FILENO))
        putchar('\n');
    return !talk_interrupted() && (byte == '\n' || length);
}

/* The answer in lower case, valid until the next call; NULL once the conversation is over. */
static const char *read_answer(void)
{
    static char line[80];

    fflush(stdout);
    has_left = !read_line(line, sizeof line);
    if (has_left && !talk_interrupted() && !isatty(STDIN_FILENO))
        say("The input ended before an answer. To run setup without questions, add --yes.");

    const char *answer = ini_lower(ini_trim(line));
    has_left |= streq(answer, "q") || streq(answer, "quit");
    return has_left ? NULL : answer;
}

/* Frees the question. */
static bool ask_yes_or_no(struct buffer *question, bool usual)
{
    const char *answer = NULL;

    while (!talk_is_over()) {
        printf("%s [%s] ", buffer_text(question), usual ? "Y/n" : "y/N");
        answer = read_answer();
        if (answer && (starts_with("yes", answer) || starts_with("no", answer)))
            break;
        if (answer)
            say("Please type y or n, or q to stop.");
    }
    buffer_free(question);
    return answer && (*answer ? starts_with("yes", answer) : usual);
}

bool ask_yes(const char *format, ...)
{
    struct buffer question = {0};

    FORMAT_TEXT(&question, format);
    return ask_yes_or_no(&question, true);
}

bool ask_risky(const char *format, ...)
{
    struct buffer question = {0};

    FORMAT_TEXT(&question, format);
    return ask_yes_or_no(&question, false);
}

static bool has_word(const char *choice, const char *start, size_t length)
{
    for (const char *at = choice; *at; at++)
        if ((at == choice || !isalnum((unsigned char)at[-1])) && !strncasecmp(at, start, length))
            return true;
    return false;
}

/* People leave the small words out, as in "nothing lit". */
static bool has_words(const char *choice, const char *answer)
{
    size_t longest = 0;

    for (size_t length; *answer; answer += MAX(length, 1)) {
        length = strcspn(answer, " ,-");
        if (!has_word(choice, answer, length))
            return false;
        longest = MAX(longest, length);
    }
    return longest >= WORD_MIN;
}

/* Returns -1 if the answer matches no choice, or several. */
static int parse_choice(const char *answer, const char *const *choices, int count)
{
    char *end;
    long number = strtol(answer, &end, 10);
    int found = -1, matches = 0;

    if (!*end)
        return number >= 1 && number <= count ? (int)number - 1 : -1;
    answer = streq(answer, "y") ? "yes" : answer;
    for (int i = 0; i < count; i++) {
        if (has_words(choices[i], answer)) {
            found = i;
            matches++;
        }
    }
    return matches == 1 ? found : -1;
}

/* In two columns if they fit, so that a picture above stays in sight. */
static int count_rows(const char *const *choices, int count)
{
    int rows = count > 4 ? (count + 1) / 2 : count;

    for (int i = 0; i < count; i++)
        rows = strlen(choices[i]) > COLUMN ? count : rows;
    return rows;
}

static void print_menu(const char *const *choices, int count, int rows)
{
    for (int row = 0; row < rows; row++) {
        bool has_second = row + rows < count;

        printf(" %2d  %-*s", row + 1, has_second ? COLUMN : 0, choices[row]);
        if (has_second)
            printf(" %2d  %s", row + rows + 1, choices[row + rows]);
        putchar('\n');
    }
}

int ask_which(const char *question, const char *const *choices, int count, int usual)
{
    int rows = count_rows(choices, count);
    bool is_compact = rows < count; /* The question then shares a line with the answer. */

    if (talk_is_over())
        return -1;
    if (!is_compact)
        say("%s", question);
    print_menu(choices, count, rows);
    for (;;) {
        if (is_compact)
            printf("%s ", question);
        printf("Your answer [%d]: ", usual + 1);

        const char *answer = read_answer();
        if (!answer)
            return -1;
        int choice = *answer ? parse_choice(answer, choices, count) : usual;
        if (choice >= 0)
            return choice;
        say("Please type a number from 1 to %d, or q to stop.", count);
    }
}
