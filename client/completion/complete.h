/* Completion for every shell, from the same tables as the parser. */
#pragma once

/* Prints what the last of `words` could be, one candidate to a line with a tab and a description
 * after it; or the single line ":files". The shell picks out those that match. */
void complete(char **words);
