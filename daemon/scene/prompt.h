/* A prompt covers all screens while the buttons have a special meaning: a client's question, the
 * countdown to a command, or the machine's name. It is not a screen, so no drawing can hide or
 * change it, and it is not saved. */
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

/* Shown while a button is being held. */
struct countdown {
    const char *command; /* NULL if the hold chooses an answer. */
    usec_t from, until;  /* `until` is 0 if there is none. */
};

/* A zeroed struct covers nothing. */
struct prompt {
    struct question *question; /* Borrowed while it is open, and else NULL. */
    uint64_t asked;            /* Counts the questions. */
    struct countdown countdown;
    usec_t identify_from, identify_until; /* While the name blinks. Otherwise the end is 0. */
    struct shift shift;
};

/* Copies the texts. With no choices, they are no and yes. */
struct question *question_new(const char *text, const char *const *choices, int count);
void question_free(struct question *question);

static inline bool prompt_covers(const struct prompt *prompt)
{
    return prompt->question || prompt->countdown.command || prompt->identify_until;
}

/* The prompt must have no question yet. */
void prompt_ask(struct prompt *prompt, struct question *question, usec_t now);

/* For these two, it must have a question. `step` is +1 or -1. */
void prompt_move(struct prompt *prompt, int step, usec_t now);
void prompt_close(struct prompt *prompt, int state);

/* Only while prompt_covers is true. Returns when the picture changes by itself, or NEVER. */
usec_t prompt_draw(struct prompt *prompt, const struct scene *scene, struct canvas *canvas,
                   usec_t now);
