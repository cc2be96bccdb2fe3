#include "daemon/metrics/sensors/drive_sleep.h"

#include <stdio.h>

#include "daemon/metrics/sysfile.h"

#define RECENT MINUTE /* Hardly a drive is set to spin down sooner. */

enum { READS = 0, WRITES = 4, COLUMNS };

bool drive_is_awake(struct drive_activity *activity, const char *drive, usec_t now)
{
    char folder[64], line[256], *text = line;
    uint64_t columns[COLUMNS];

    snprintf(folder, sizeof folder, "/sys/block/%s", drive);
    if (sysfile_number_in(folder, "queue/rotational") != 1)
        return true;
    if (!sysfile_line_in(folder, "stat", line, sizeof line) ||
        scan_counters(&text, columns, COLUMNS) < COLUMNS)
        return false;

    struct drive_activity before = *activity;
    *activity = (struct drive_activity){columns[READS] + columns[WRITES], now};
    return activity->requests != before.requests && now - before.looked <= RECENT;
}
