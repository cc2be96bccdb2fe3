/* The command `ask`. The reply waits until a button answers, the time is up or the client goes. */
#include "daemon/service/input/keypad.h"
#include "daemon/service/server/exchange.h"

static int check_text(const char *text, const char *field, struct refusal *refusal)
{
    if (!text || !text[strspn(text, " \t\r\n")])
        return refuse_field(refusal, field, "%s must be a string that is not blank",
                            streq(field, "text") ? "a question" : "each choice");
    if (strlen(text) > LIMIT_QUESTION)
        return refuse(refusal, "limit", field, "a question or choice can be at most %d bytes",
                      LIMIT_QUESTION);
    return 0;
}

/* Returns how many there are, or -1. */
static int read_choices(const cJSON *list, const char **choices, struct refusal *refusal)
{
    const cJSON *json;
    int count = 0;

    cJSON_ArrayForEach (json, list) {
        if (count == LIMIT_CHOICES)
            return refuse(refusal, "limit", "choices", "there can be at most %d choices",
                          LIMIT_CHOICES);
        if (check_text(choices[count++] = cJSON_GetStringValue(json), "choices", refusal) < 0)
            return -1;
    }
    return count;
}

static int refuse_without_buttons(struct call *call)
{
    return refuse(&call->refusal, "unanswered", "",
                  "the panel has no buttons to answer with: see [buttons] in oledd.conf(5)");
}

int exchange_ask(struct call *call)
{
    struct exchange *exchange = call->exchange;
    struct prompt *prompt = &call->display->prompt;
    const char *choices[LIMIT_CHOICES];
    int count = read_choices(call->request.choices, choices, &call->refusal);

    if (count < 0 || check_text(call->request.text, "text", &call->refusal) < 0)
        return -1;
    if (!keypad_name(call->display->keypad, 0))
        return refuse_without_buttons(call);
    if (prompt->question)
        return refuse(&call->refusal, "limit", "", "another question is waiting for its answer");
    exchange->question = question_new(call->request.text, choices, count);
    exchange->awaiting = AWAIT_CHOICE;
    exchange->deadline = clock_after(call->now, call->request.ttl);
    prompt_ask(prompt, exchange->question, call->now);
    care_note_call(&call->director->care, call->now);
    display_changed(call->display);
    return 0;
}

bool ask_is_over(const struct exchange *exchange, struct call *call)
{
    const struct question *question = exchange->question;

    if (question->state == QUESTION_CHOSEN) {
        cJSON_AddStringToObject(call->reply, "choice", question->choices[question->at]);
        cJSON_AddNumberToObject(call->reply, "index", question->at);
    } else if (question->state == QUESTION_DISMISSED) {
        refuse(&call->refusal, "unanswered", "", "the question was dismissed");
    } else if (question->state == QUESTION_UNANSWERABLE) {
        refuse_without_buttons(call);
    } else if (call->now >= exchange->deadline) {
        refuse(&call->refusal, "unanswered", "", "there was no answer in time");
    } else {
        return false;
    }
    return true;
}

void ask_end(struct exchange *exchange)
{
    if (!exchange->question)
        return;
    if (exchange->question->state == QUESTION_OPEN) {
        prompt_close(&exchange->display->prompt, QUESTION_UNANSWERABLE);
        display_changed(exchange->display);
    }
    question_free(exchange->question);
    exchange->question = NULL;
}
