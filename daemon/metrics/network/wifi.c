/* The Wi-Fi network and signal. They are those of the link that "ip" is on if that is wireless, or
 * else those of the first link that has them. */
#include <math.h>

#include "daemon/metrics/network/nl80211.h"
#include "daemon/metrics/reader.h"

/* In dBm: the levels that the kernel takes for no quality, and for the best. */
enum { WEAKEST = -110, STRONGEST = -40 };

struct signal {
    double level, quality;
};

/* The worker's input and result. */
struct wifi_query {
    char uplink[IF_NAMESIZE];
    struct radio radio;
    struct signal signal;
};

static struct signal in_dbm(double level)
{
    return (struct signal){level, CLAMP(percent(level - WEAKEST, STRONGEST - WEAKEST), 0, 100)};
}

/* Reads "0000   54.  -56.  -256". False for a link that has joined no network. Drivers from outside
 * the kernel give the level as a percent, or as dBm in an unsigned byte, and their quality only
 * says how few frames were lost. */
static bool scan_signal(char *text, struct signal *signal)
{
    scan_word(&text);
    double quality = scan_number(&text);
    double level = scan_number(&text);

    if (level > 100)
        level -= 256;
    if (level < 0 && level > -256)
        *signal = in_dbm(level);
    else if (level > 0 || quality > 0)
        *signal = (struct signal){NAN, MIN(100, level > 0 ? level : quality)};
    else
        return false;
    return true;
}

/* Uses the old wireless extensions, which are all that some drivers have. */
static struct signal listed_signal(const char *preferred)
{
    struct signal signal = {NAN, NAN};
    struct lines lines;
    bool found = false;

    if (lines_open(&lines, "/proc/net/wireless") < 0)
        return signal;
    for (char *line; (line = lines_next(&lines));) {
        char *name = strsep(&line, ":");

        if (line && (!found || streq(scan_word(&name), preferred)))
            found |= scan_signal(line, &signal);
    }
    lines_close(&lines);
    return signal;
}

static void publish_wifi(struct reader *reader, const struct radio *radio, struct signal signal)
{
    const char *uplink = reader->env->uplink, *ssid = radio && *radio->ssid ? radio->ssid : NULL;

    publish_text(reader, "ssid", ssid);
    publish_text(reader, "iface_label",
                 ssid && streq(radio->link, uplink) ? ssid
                 : *uplink                          ? uplink
                                                    : NULL);
    publish_number(reader, "wifi", signal.level);
    publish_tenths(reader, "wifi_quality", signal.quality);
}

static void run_query(void *data)
{
    struct wifi_query *query = data;
    const struct radio *radio = &query->radio;

    query->radio = nl80211_read(query->uplink);
    query->signal = radio->level ? in_dbm(radio->level)
                                 : listed_signal(*radio->ssid ? radio->link : query->uplink);
}

static void on_answer(void *reader, const void *data)
{
    const struct wifi_query *query = data;

    publish_wifi(reader, query ? &query->radio : NULL,
                 query ? query->signal : (struct signal){NAN, NAN});
}

static void read_wifi(struct reader *reader)
{
    struct wifi_query *query = worker_data(reader->worker);
    bool *has_radio = reader->state;

    if (reader_may_search(reader))
        *has_radio = nl80211_is_present();
    if (query)
        memcpy(query->uplink, reader->env->uplink, IF_NAMESIZE);
    if (!*has_radio)
        publish_wifi(reader, NULL, listed_signal(reader->env->uplink));
    else if (!worker_start(reader->worker))
        on_answer(reader, NULL);
}

const struct reader_kind wifi_reader = {
    .names = WORDS("ssid", "iface_label", "wifi", "wifi_quality"),
    .schedule = READ_SLOWLY, /* Each reading is a round trip to the radio's firmware. */
    .needs_uplink = true,
    .state_size = sizeof(bool),
    .job = {sizeof(struct wifi_query), run_query, on_answer},
    .read = read_wifi,
};
