#include "daemon/values/icon_names.h"

#include <ctype.h>
#include <string.h>

#include "proto/base/util.h"

// clang-format off
const char *const icon_names[] = {
    "network", "wifi",  "disk",  "temperature", "cpu",   "memory", "server",  "home",
    "warning", "error", "check", "info",        "up",    "down",   "clock",   "power",
    "battery", "bolt",  "fan",   "lock",        "heart", "bell",   "refresh", "globe",
    "play", "pause", "stop",
    "battery-empty", "battery-low", "battery-half", "battery-high", "battery-full",
    "plug", "music", "shield",
    "sun", "moon", "cloud", "partly-cloudy", "partly-cloudy-night", "rain", "snow", "storm",
    "fog", "wind", "drop",
    NULL,
};

/* The words that weather services use. The first row that fits wins, so worse weather is first. */
static const struct {
    const char *icon, *words[5], *night_icon;
} weathers[] = {
    {"storm",         {"thunder", "lightning", "storm"}},
    {"snow",          {"snow", "sleet", "hail", "blizzard", "flurries"}},
    {"rain",          {"rain", "drizzle", "shower", "pouring"}},
    {"fog",           {"fog", "mist", "haze"}},
    {"partly-cloudy", {"partly", "partially", "few clouds", "scattered clouds", "fair"},
     "partly-cloudy-night"},
    {"cloud",         {"cloud", "overcast"}},
    {"wind",          {"wind"}},
    {"sun",           {"sun", "clear"}, "moon"},
};
// clang-format on

int icon_count(void)
{
    return COUNT(icon_names) - 1;
}

static bool is_same_name(const char *text, const char *name)
{
    for (;; text++, name++) {
        text += strspn(text, " \t\r\n-_");
        name += *name == '-';
        if (tolower((unsigned char)*text) != *name || !*name)
            return !*text && !*name;
    }
}

static int find_name(const char *text)
{
    int index = icon_count() - 1;

    while (index >= 0 && !is_same_name(text, icon_names[index]))
        index--;
    return index;
}

int icon_for_text(const char *text)
{
    int index = find_name(text);

    for (size_t i = 0; i < COUNT(weathers) && index < 0; i++) {
        bool is_night = weathers[i].night_icon && strcasestr(text, "night");

        for (size_t k = 0; k < COUNT(weathers[i].words) && weathers[i].words[k]; k++)
            if (strcasestr(text, weathers[i].words[k]))
                index = find_name(is_night ? weathers[i].night_icon : weathers[i].icon);
    }
    return index;
}
