#include "daemon/setup/systemctl.h"

#include <grp.h>
#include <pwd.h>
#include <stdlib.h>

#include "daemon/setup/command.h"
#include "proto/base/alloc.h"
#include "proto/protocol.h"

#define SYSTEMCTL(command_mode, ...)                                                               \
    command_run(command_mode, WORDS("systemctl", "--quiet", __VA_ARGS__))

static char *unit_name(const char *panel, const char *kind)
{
    return xasprintf("oledd%s%s.%s", panel ? "@" : "", panel ? panel : "", kind);
}

bool systemctl_pause(struct panel_units *units, const char *panel)
{
    panel = panel && !streq(panel, DEFAULT_PANEL) ? panel : NULL;
    *units = (struct panel_units){panel, unit_name(panel, "service"), unit_name(panel, "socket")};
    if (!SYSTEMCTL(COMMAND_SILENT, "cat", units->service)) {
        panel_units_free(units);
        return false;
    }
    units->service_ran = SYSTEMCTL(COMMAND_SILENT, "is-active", units->service);
    units->socket_ran = SYSTEMCTL(COMMAND_SILENT, "is-active", units->socket);
    SYSTEMCTL(COMMAND_UNINTERRUPTED, "stop", units->socket, units->service);
    return true;
}

/* Without reset-failed, systemd would take several runs of setup for a crash loop. */
static bool start(const char *unit)
{
    SYSTEMCTL(COMMAND_SILENT, "reset-failed", unit);
    return SYSTEMCTL(COMMAND_UNINTERRUPTED, "start", unit);
}

void systemctl_resume(const struct panel_units *units)
{
    SYSTEMCTL(COMMAND_UNINTERRUPTED, "stop", units->socket, units->service);
    if (units->socket_ran)
        start(units->socket);
    if (units->service_ran)
        start(units->service);
}

/* The service starts even if its own user cannot reach the panel, so ask it to light the panel. */
bool systemctl_start(const struct panel_units *units)
{
    const char *panel = units->panel ? units->panel : DEFAULT_PANEL;

    return start(units->socket) && start(units->service) &&
           command_run(COMMAND_UNINTERRUPTED, WORDS("oledctl", "--panel", panel, "--wait", "wake"));
}

bool systemctl_enable(const struct panel_units *units)
{
    return SYSTEMCTL(COMMAND_UNINTERRUPTED, "enable", units->service);
}

void panel_units_free(struct panel_units *units)
{
    free(units->service);
    free(units->socket);
    *units = (struct panel_units){0};
}

const char *sudo_user(void)
{
    const char *name = getenv("SUDO_USER") ? getenv("SUDO_USER") : getenv("DOAS_USER");
    const struct passwd *user = name ? getpwnam(name) : NULL;

    return user && user->pw_uid != 0 ? name : NULL;
}

bool is_outside_group(const char *user)
{
    const struct group *group = getgrnam(CLIENT_GROUP);

    for (char **member = group ? group->gr_mem : NULL; member && *member; member++)
        if (streq(*member, user))
            return false;
    return group;
}

bool group_add(const char *user)
{
    return command_run(COMMAND_UNINTERRUPTED, WORDS("usermod", "-aG", CLIENT_GROUP, "--", user));
}
