#include "daemon/base/places.h"

#include <stdlib.h>

#include "proto/base/alloc.h"
#include "proto/protocol.h"

struct places places_choose(const char *config, const char *socket, const char *panel)
{
    const char *name = panel ? panel : DEFAULT_PANEL;
    const char *inherited = panel ? NULL : getenv("OLEDD_SOCKET");

    if (!socket && inherited && *inherited)
        socket = inherited;
    return (struct places){
        .config = config ? xstrdup(config) : xasprintf(CONFIG_DIR "/%s.conf", name),
        .socket = socket ? xstrdup(socket) : xasprintf(RUN_DIR "/%s.sock", name),
        .optional = !config && !panel,
    };
}

void places_free(struct places *places)
{
    free(places->config);
    free(places->socket);
}

struct ucred socket_peer(int fd)
{
    struct ucred peer = {.uid = (uid_t)-1, .gid = (gid_t)-1};

    getsockopt(fd, SOL_SOCKET, SO_PEERCRED, &peer, &(socklen_t){sizeof peer});
    return peer;
}
