/* A search that also finds a panel which the configured lines hold in reset, or without VDD. */
#pragma once

#include "daemon/panel/bus/port.h"
#include "daemon/panel/probe/survey.h"

/* As survey_take. The lines end as they were found, and the glass's supply is left alone. */
int wake_and_survey(const struct port_config *wiring, struct survey *survey, const char *bus,
                    struct why *why);
