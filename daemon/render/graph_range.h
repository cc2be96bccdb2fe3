/* Chooses the range of a page's graph. */
#pragma once

#include "daemon/render/gauge.h"
#include "daemon/values/expression.h"

/* Whether the text has a unit such as MB/s or Mbps. */
bool names_data_rate(const char *text);

/* Whether the expression uses a rate of data, for which zero is the natural start. */
bool uses_data_rate(const char *expression, const struct facts *facts);

/* Fills in the missing ends, so that the samples that are `shown` fill the graph. `readings` are
 * samples that are no means, and so tell how fine the value's last digit is. */
struct range graph_range_fit(struct range range, struct series shown, struct series readings);
