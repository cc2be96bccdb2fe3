#include "daemon/scene/prompt.h"

#include <stdlib.h>

#include "daemon/render/prepare.h"
#include "proto/base/alloc.h"

struct question *question_new(const char *text, const char *const *choices, int count)
{
    /* "No" is first, so that the safe answer is marked at the start. */
    static const char *const no_yes[] = {"no", "yes"}, *const no_yes_labels[] = {"No", "Yes"};
    struct question *question = xcalloc(1, sizeof *question);

    question->text = text_prepare(text);
    question->count = count ? count : (int)COUNT(no_yes);
    question->choices = xcalloc(question->count, sizeof(char *));
    question->labels = xcalloc(question->count, sizeof(char *));
    for (int i = 0; i < question->count; i++) {
        question->choices[i] = xstrdup(count ? choices[i] : no_yes[i]);
        question->labels[i] = text_prepare(count ? choices[i] : no_yes_labels[i]);
    }
    return question;
}

void question_free(struct question *question)
{
    for (int i = 0; i < question->count; i++) {
        free(question->choices[i]);
        free(question->labels[i]);
    }
    free(question->choices);
    free(question->labels);
    free(question->text);
    free(question);
}

void prompt_ask(struct prompt *prompt, struct question *question, usec_t now)
{
    question->asked_at = question->moved_at = now;
    prompt->question = question;
    prompt->asked++;
    prompt->shift = (struct shift){0};
}

void prompt_move(struct prompt *prompt, int step, usec_t now)
{
    struct question *question = prompt->question;

    question->at = (question->at + question->count + step) % question->count;
    question->moved_at = now;
}

void prompt_close(struct prompt *prompt, int state)
{
    prompt->question->state = state;
    prompt->question = NULL;
    if (!prompt->countdown.command)
        prompt->countdown = (struct countdown){0};
}
