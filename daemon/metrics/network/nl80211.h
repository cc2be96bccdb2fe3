/* What the kernel knows of its wireless links. */
#pragma once

#include <net/if.h>
#include <stdbool.h>

enum { SSID_MOST = 32 };

struct radio {
    char link[IF_NAMESIZE];   /* Empty if there is none. */
    char ssid[SSID_MOST + 1]; /* Any bytes. Empty if it is not known. */
    int level;                /* In dBm, or 0. An access point has none. */
};

/* Whether the machine has a radio. Without one, asking would make the kernel load a module. */
bool nl80211_is_present(void);

/* Returns the `preferred` link if it is a client or an access point of a network. Otherwise returns
 * the first client, or else the first access point. It may block, as the driver asks its
 * firmware. */
struct radio nl80211_read(const char *preferred);
