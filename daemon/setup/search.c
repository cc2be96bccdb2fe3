#include "daemon/setup/search.h"

#include <errno.h>
#include <stdlib.h>

#include "daemon/setup/adopt.h"
#include "daemon/setup/talk.h"
#include "proto/base/alloc.h"

#define WAKE_TIME (20 * MILLISECOND)

enum { CANDIDATES_MAX = 32 };

/* A panel cannot answer while it is in reset, or has no VDD. */
struct raised_lines {
    struct port *port;
    bool was_off, was_in_reset;
};

/* If a line is not available, the test card reports that later. */
static struct raised_lines raise_lines(const struct config *config)
{
    struct port_config lines_only = config->panel.port;
    struct why unused;

    lines_only.bus = (struct bus_config){.kind = BUS_I2C};

    struct port *port = port_new(&lines_only);
    port_open(port, &unused);

    struct raised_lines lines = {port, port_logic_is_off(port), port_is_on(port, PIN_RESET)};
    port_set(port, PIN_VDD, true);
    port_set(port, PIN_RESET, false);
    if (lines.was_off || lines.was_in_reset)
        port_pause(port, WAKE_TIME);
    return lines;
}

static void restore_lines(const struct raised_lines *lines)
{
    port_set(lines->port, PIN_RESET, lines->was_in_reset);
    port_set(lines->port, PIN_VDD, !lines->was_off);
    port_free(lines->port);
}

/* -1 if `device` is neither the path nor the name of an I2C bus. */
static int bus_number(const char *device)
{
    struct adapter adapter;
    struct why unused;

    return adapter_find(device, &adapter, &unused) == 0 ? adapter.number : -1;
}

static bool has_panel_at(const struct config *config, int bus, int address)
{
    return config && config->panel.port.bus.kind == BUS_I2C &&
           config->panel.port.bus.address == address && bus_number(config->device) == bus;
}

bool is_configured_place(const struct session *session)
{
    const struct config *config = session->config;

    return has_panel_at(session->original, bus_number(config->device),
                        config->panel.port.bus.address);
}

static bool is_configured(const struct session *session, const struct candidate *candidate)
{
    return has_panel_at(session->original, candidate->adapter.number, candidate->answer.address);
}

/* --set overrides what is found, so setup would write to a place that it has not checked. */
static bool is_excluded_by_set(const struct session *session, const struct config *config,
                               const struct candidate *candidate)
{
    struct proposal given = {0};

    adopt_overrides(&given, session->options);

    bool is_excluded = (proposal_sets(&given, "panel", "address") &&
                        config->panel.port.bus.address != candidate->answer.address) ||
                       (proposal_sets(&given, "panel", "device") &&
                        bus_number(config->device) != candidate->adapter.number);
    proposal_free(&given);
    return is_excluded;
}

static bool user_confirms(const struct session *session, const struct candidate *candidate)
{
    say("The device at 0x%02x on %s reads as 0x%02x, so it may not be a panel. A relay board "
        "(PCF8574A) can read like this, and a picture would switch its relays.",
        candidate->answer.address, candidate->adapter.device, candidate->answer.status);
    if (!session->options->yes)
        return ask_risky("Are you sure that it is your panel?");
    say("Setup leaves it alone. If it is your panel, run setup without --yes, or put its model and "
        "address in %s.",
        session->proposal.path);
    return false;
}

static bool may_write_to(const struct session *session, struct candidate *candidate)
{
    struct answer *answer = &candidate->answer;

    if (!answer->is_doubtful)
        identify_by_writing(candidate->adapter.device, answer);
    if (!answer->is_doubtful)
        return true;
    if (!is_configured(session, candidate) && !user_confirms(session, candidate))
        return false;
    identify_by_writing(candidate->adapter.device, answer);
    return true;
}

/* It also prints each problem that it meets, once. */
static int list_candidates(struct session *session, const struct config *config,
                           const struct scan *scan, struct candidate list[CANDIDATES_MAX])
{
    struct why printed = {""};
    int count = 0;

    for (const struct scanned_bus *bus = scan->buses; bus < scan->buses + scan->count; bus++) {
        for (const struct answer *at = bus->answers; at < bus->answers + ADDRESS_COUNT; at++) {
            struct candidate candidate = {bus->adapter, *at};

            if (at->status >= 0 && !at->is_in_use) {
                if (count < CANDIDATES_MAX && !is_excluded_by_set(session, config, &candidate))
                    list[count++] = candidate;
            } else if (at->status != -ENXIO && !streq(at->why.text, printed.text) &&
                       !streq(at->why.text, session->bus_error.text)) {
                say("Note: %s.", at->why.text);
                printed = at->why;
            }
        }
    }
    return count;
}

static bool is_surely_panel(const struct session *session, const struct candidate *candidate)
{
    return candidate->answer.status >= 0 &&
           (!candidate->answer.is_doubtful || is_configured(session, candidate));
}

static int likeliest(const struct session *session, const struct candidate *list, int count,
                     const char *expected_bus)
{
    int best = 0, best_score = 0;

    for (int i = 0; i < count; i++) {
        int score = 4 * is_surely_panel(session, &list[i]) +
                    2 * streq(list[i].adapter.device, expected_bus) + !!list[i].answer.guess.model;

        best = score > best_score ? i : best;
        best_score = MAX(best_score, score);
    }
    return best;
}

static char *describe(const struct candidate *candidate)
{
    const char *name = candidate->adapter.name;

    return xasprintf("0x%02x on %s%s%s", candidate->answer.address, candidate->adapter.device,
                     *name ? ", " : "", name);
}

/* Returns an index, or -1 if the user has left. */
static int choose(const struct session *session, const struct candidate *list, int count,
                  const char *expected_bus)
{
    int choice = likeliest(session, list, count, expected_bus);
    char *places[CANDIDATES_MAX];

    if (count == 1 || session->options->yes)
        return choice;
    for (int i = 0; i < count; i++)
        places[i] = describe(&list[i]);
    choice = ask_which("Several devices answer. Which one is the panel?", (const char **)places,
                       count, choice);
    for (int i = 0; i < count; i++)
        free(places[i]);
    return choice;
}

static enum search_result accept_one(const struct session *session, struct candidate *list,
                                     int count, const char *expected_bus, struct candidate *found)
{
    for (int choice; count && (choice = choose(session, list, count, expected_bus)) >= 0;) {
        *found = list[choice];
        if (may_write_to(session, found)) {
            char *place = describe(found);

            say("Found a panel at %s.", place);
            free(place);
            return SEARCH_FOUND;
        }
        if (talk_is_over())
            break;
        list[choice] = list[--count];
    }
    return SEARCH_REFUSED;
}

enum search_result search_buses(struct session *session, const struct config *wiring,
                                const char *expected_bus, struct candidate *found)
{
    struct raised_lines lines = raise_lines(wiring);
    enum search_result result = SEARCH_FAILED;
    struct candidate list[CANDIDATES_MAX];
    struct scan scan;

    if (scan_buses(&scan, session->options->bus, &session->why) == 0) {
        int count = list_candidates(session, wiring, &scan, list);

        if (count)
            result = accept_one(session, list, count, expected_bus, found);
        else
            result = scan_had_bus(&scan) ? SEARCH_NO_ANSWER : SEARCH_NO_BUS;
    }
    scan_free(&scan);
    restore_lines(&lines);
    return result;
}

static enum search_result accept_address(const struct session *session,
                                         const struct scanned_bus *bus, bool is_named,
                                         struct candidate *found)
{
    int index = session->config->panel.port.bus.address - FIRST_ADDRESS;
    struct candidate usual = {bus->adapter, bus->answers[index]};
    struct candidate other = {bus->adapter, bus->answers[!index]};
    bool is_other_better = usual.answer.status < 0 ? other.answer.status >= 0
                                                   : !is_surely_panel(session, &usual) &&
                                                         is_surely_panel(session, &other);
    bool takes_other = is_other_better && !other.answer.is_in_use &&
                       !is_excluded_by_set(session, session->config, &other);

    *found = takes_other ? other : usual;
    if (found->answer.status < 0 || found->answer.is_in_use)
        return SEARCH_NO_ANSWER;
    return (is_named && !takes_other) || may_write_to(session, found) ? SEARCH_FOUND
                                                                      : SEARCH_REFUSED;
}

enum search_result search_addresses(struct session *session, bool is_named, struct candidate *found)
{
    struct raised_lines lines = raise_lines(session->config);
    enum search_result result = SEARCH_FAILED;
    struct scan scan;

    if (scan_buses(&scan, session->config->device, &session->why) == 0)
        result = accept_address(session, scan.buses, is_named, found);
    scan_free(&scan);
    restore_lines(&lines);
    return result;
}
