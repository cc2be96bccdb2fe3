#include "daemon/setup/wake_probe.h"

#define WAKING (20 * MILLISECOND)

/* A line that cannot be had is for the trial to report. */
int wake_and_survey(const struct port_config *wiring, struct survey *survey, const char *bus,
                    struct why *why)
{
    struct port *port = port_new(wiring);
    struct why unused;

    if (wiring->pins[PIN_VDD].name[0] || wiring->pins[PIN_RESET].name[0])
        port_open(port, &unused);

    bool was_off = port_logic_is_off(port), was_in_reset = port_is_on(port, PIN_RESET);
    port_set(port, PIN_VDD, true);
    port_set(port, PIN_RESET, false);
    if (was_off || was_in_reset)
        port_pause(port, WAKING);

    int r = survey_take(survey, bus, why);
    port_set(port, PIN_RESET, was_in_reset);
    port_set(port, PIN_VDD, !was_off);
    port_free(port);
    return r;
}
