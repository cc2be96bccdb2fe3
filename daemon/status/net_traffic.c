/* Bytes through the link that "ip" is on. */
#include "daemon/status/rate.h"
#include "daemon/status/sysfile.h"
#include "proto/base/util.h"

enum { RECEIVED = 0, SENT = 8, COLUMNS };

static void find_link(struct lines *lines, const char *link, struct sample *sample)
{
    uint64_t columns[COLUMNS];

    for (char *line; (line = lines_next(lines));) {
        char *name = strsep(&line, ":");

        if (line && streq(scan_word(&name), link) &&
            scan_counters(&line, columns, COLUMNS) == COLUMNS) {
            sample_add_source(sample, link);
            sample->bytes[0] = columns[RECEIVED];
            sample->bytes[1] = columns[SENT];
            return;
        }
    }
}

static void read_net_traffic(struct reader *reader)
{
    const char *link = reader->commons->uplink;
    struct sample sample = {0};
    struct lines lines;

    if (*link && lines_open(&lines, "/proc/net/dev") == 0) {
        find_link(&lines, link, &sample);
        lines_close(&lines);
    }
    rate_publish(reader, reader->state, &sample, net_traffic_reader.names);
}

const struct reader_kind net_traffic_reader = {
    .names = NAMES("net_rx", "net_tx"),
    .pace = PACE_EACH_BEAT,
    .needs_uplink = true,
    .state_size = sizeof(struct rate),
    .read = read_net_traffic,
};
