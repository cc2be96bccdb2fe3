/* The conversation with the user, and the signals that end it. */
#pragma once

#include <stddef.h>

#include "proto/base/util.h"

/* After this, a signal only ends the conversation. Call it before any thread starts. */
void talk_begin(void);

/* The signal that asked for an end, or 0. */
int talk_interrupted(void);

/* Whether the conversation is over: by a signal, by "q", or as the input has ended. */
bool talk_is_over(void);

/* Waits for a descriptor, which may be -1. False if the time ran out or a signal came. */
bool talk_wait(int fd, int milliseconds);

/* A paragraph, broken to fit a terminal. Control characters in the arguments are escaped. */
PRINTF(1, 2) void say(const char *format, ...);

/* A command or a line of a file, set apart and never broken. */
PRINTF(1, 2) void say_verbatim(const char *format, ...);

void say_nothing(void); /* An empty line. */

/* Enter means yes. False too once the conversation is over. */
PRINTF(1, 2) bool ask_yes(const char *format, ...);

/* The same, but Enter means no. */
PRINTF(1, 2) bool ask_risky(const char *format, ...);

/* A numbered menu, answered with a number or a word of a choice. Returns the index, which for Enter
 * is `usual`, or -1 once the conversation is over. */
int ask_which(const char *question, const char *const *choices, int count, int usual);
