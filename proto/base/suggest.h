/* "Did you mean": finds the known word that is nearest to a mistyped one. */
#pragma once

struct suggestion {
    const char *typed; /* Set this, and zero the rest. */
    const char *best;  /* NULL until a word is similar enough. */
    int distance;
};

void suggestion_offer(struct suggestion *suggestion, const char *known);
