/* The signal of the link that "ip" is on if that is wireless, or else of the first that has one. */
#include <math.h>

#include "daemon/status/reader.h"
#include "daemon/status/sysfile.h"
#include "proto/base/util.h"

enum { QUALITY_MAX = 70, NO_LEVEL = -256 };

struct signal {
    double level, quality;
};

/* Reads "0000   54.  -56.  -256". False for a link that has joined no network. */
static bool scan_signal(char *text, struct signal *signal)
{
    scan_word(&text);
    double quality = scan_number(&text);
    double level = scan_number(&text);
    bool in_dbm = level < 0 && level > NO_LEVEL; /* Some drivers have a scale of their own. */

    if (!in_dbm && !(quality > 0))
        return false;
    signal->level = in_dbm ? level : NAN;
    signal->quality = MIN(100, in_dbm ? percent(quality, QUALITY_MAX) : quality);
    return true;
}

static void find_signal(struct lines *lines, const char *uplink, struct signal *signal)
{
    bool found = false;

    for (char *line; (line = lines_next(lines));) {
        char *name = strsep(&line, ":");

        if (line && (!found || streq(scan_word(&name), uplink)))
            found |= scan_signal(line, signal);
    }
}

static void read_wifi(struct reader *reader)
{
    struct signal signal = {NAN, NAN};
    struct lines lines;

    if (lines_open(&lines, "/proc/net/wireless") == 0) {
        find_signal(&lines, reader->commons->uplink, &signal);
        lines_close(&lines);
    }
    publish_number(reader, "wifi", signal.level);
    publish_tenths(reader, "wifi_quality", signal.quality);
}

const struct reader_kind wifi_reader = {
    .names = NAMES("wifi", "wifi_quality"),
    .pace = PACE_SLOW, /* Each reading is a round trip to the radio's firmware. */
    .needs_uplink = true,
    .read = read_wifi,
};
