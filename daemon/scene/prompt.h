/* What covers all screens while the buttons have a special meaning: a client's question, or the
 * countdown to a command. It is no screen, so that no request can hide, change or save it. */
#pragma once

#include "daemon/scene/scene.h"

/* It belongs to the client that asks it. */
struct question {
    char **choices;       /* As they were given. */
    char *text, **labels; /* As they are drawn. */
    int count, at;        /* `at` is the choice that is marked. */
    enum { QUESTION_OPEN, QUESTION_CHOSEN, QUESTION_DISMISSED, QUESTION_UNANSWERABLE } state;
    usec_t asked_at, moved_at;
};

/* A hold that is building up. */
struct countdown {
    const char *command; /* NULL for one that chooses an answer. */
    usec_t from, until;  /* `until` is 0 if there is none. */
};

/* A zeroed struct covers nothing. */
struct prompt {
    bool has_buttons;
    struct question *question; /* Borrowed while it is open, and else NULL. */
    uint64_t asked;            /* Counts the questions. */
    struct countdown countdown;
    struct shift shift;
};

/* Copies the texts. With no choices, they are no and yes. */
struct question *question_new(const char *text, const char *const *choices, int count);
void question_free(struct question *question);

static inline bool prompt_covers(const struct prompt *prompt)
{
    return prompt->question || prompt->countdown.command;
}

/* For a prompt that has no question. */
void prompt_ask(struct prompt *prompt, struct question *question, usec_t now);

/* These two are for one that has. The first moves the mark by +1 or -1. */
void prompt_move(struct prompt *prompt, int step, usec_t now);
void prompt_close(struct prompt *prompt, int state);

/* prompt_draw.c: for one that covers. Returns when the picture changes by itself, or NEVER. */
usec_t prompt_draw(struct prompt *prompt, const struct scene *scene, struct canvas *canvas,
                   usec_t now);
