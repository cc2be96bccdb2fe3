/* Memory and swap. */
#include <math.h>

#include "daemon/metrics/reader.h"

enum { MEM_TOTAL, MEM_AVAILABLE, SWAP_TOTAL, SWAP_FREE, FIELDS };

static const char *const keys[FIELDS] = {"MemTotal:", "MemAvailable:", "SwapTotal:", "SwapFree:"};

static void read_meminfo(struct open_file *open_file, double bytes[FIELDS])
{
    struct lines lines;
    size_t found = 0;

    if (lines_open_cached(&lines, "/proc/meminfo", open_file) < 0)
        return;
    for (char *line; found < FIELDS && (line = lines_next(&lines));) {
        const char *key = scan_word(&line);

        for (size_t i = 0; i < FIELDS; i++) {
            if (streq(key, keys[i])) {
                bytes[i] = scan_number(&line) * 1024;
                found++;
            }
        }
    }
    lines_close(&lines);
}

static double used_of(double total, double available)
{
    return available > total ? 0 : total - available;
}

static void read_memory(struct reader *reader)
{
    double bytes[FIELDS] = {NAN, NAN, NAN, NAN};

    read_meminfo(&reader->open_file, bytes);
    double mem = used_of(bytes[MEM_TOTAL], bytes[MEM_AVAILABLE]);
    double swap = used_of(bytes[SWAP_TOTAL], bytes[SWAP_FREE]);

    publish_tenths(reader, "mem", percent(mem, bytes[MEM_TOTAL]));
    publish_number(reader, "mem_used", mem);
    publish_number(reader, "mem_total", bytes[MEM_TOTAL]);
    publish_tenths(reader, "swap", swap == 0 ? 0 : percent(swap, bytes[SWAP_TOTAL]));
    publish_number(reader, "swap_used", swap);
    publish_number(reader, "swap_total", bytes[SWAP_TOTAL]);
}

const struct reader_kind memory_reader = {
    .names = WORDS("mem", "mem_used", "mem_total", "swap", "swap_used", "swap_total"),
    .schedule = READ_EVERY_TICK,
    .read = read_memory,
};
