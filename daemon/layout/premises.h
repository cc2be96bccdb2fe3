/* Notes the numbers that a layout rests on. Most frames bring only new numbers, and it is far
 * quicker to check these notes than to resolve the item again. */
#pragma once

#include "daemon/render/render.h"
#include "daemon/values/condition.h"

/* Both copy what they keep. A NULL shape says that the exact text matters. */
void premises_add_format(struct premises *premises, const char *format, const char *shape,
                         const struct facts *facts);
void premises_add_condition(struct premises *premises, const struct condition *condition,
                            const struct facts *facts);

/* If true, resolving would give the same result as before. */
bool premises_hold(const struct premises *premises, struct render *render);
