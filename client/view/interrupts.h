/* Signals as events, for the verbs that have something to undo when they are interrupted. */
#pragma once

/* Blocks the signals in a list that ends with 0, and returns a descriptor that is readable while
 * one is pending. On failure, returns -1 and leaves the signals unblocked. */
int interrupts_catch(const int *numbers);

/* Takes a pending signal, and returns its number or 0. */
int interrupts_take(int fd);

/* Lets the signals act again, including any that is pending. */
void interrupts_release(int fd);
