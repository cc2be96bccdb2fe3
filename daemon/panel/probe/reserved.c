#include "daemon/panel/probe/reserved.h"

#include <fnmatch.h>
#include <glob.h>
#include <stdlib.h>
#include <unistd.h>

#include "daemon/panel/probe/machine.h"
#include "proto/base/alloc.h"
#include "proto/base/file.h"

#define MONITOR "a monitor"
#define GRAPHICS "the graphics card"
#define CAMERA "the camera, the display or a HAT's EEPROM"
#define CHIPSET "the machine's own chips"

#define DESIGNWARE "Synopsys DesignWare*"
#define MUX_CHANNEL "i2c-*-mux (chan_id *)"

// clang-format off
static const struct known_bus {
    const char *name; /* A pattern. */
    const char *purpose;
    const char *board; /* If set, the row is only for this board, and the buses in `numbers`. */
    unsigned numbers;
} known_buses[] = {
    {"*i2c@7e805000*",  MONITOR}, /* Raspberry Pi 3 and older. */
    {"*fef0[49]500*",   MONITOR}, /* Pi 4. */
    {"*107d5082[08]0*", MONITOR}, /* Pi 5. */
    {"*hdmi*",          MONITOR},
    {"*ddc*",           MONITOR},
    {"AUX *",           MONITOR},
    {"*i2c@7e205000*",  CAMERA},
    {MUX_CHANNEL,       CAMERA,  RASPBERRY_PI,     BIT(0) | BIT(10)},
    {DESIGNWARE,        CAMERA,  RASPBERRY_PI,     ~(BIT(1) | BIT(2) | BIT(3))},
    {"*",               CHIPSET, "kobol,helios64", BIT(0) | BIT(2) | BIT(4)},
    {"AMDGPU *",        GRAPHICS},
    {"i915 *",          GRAPHICS},
    {"NVIDIA i2c *",    GRAPHICS},
    {"nvkm-*",          GRAPHICS},
    {"Radeon *",        GRAPHICS},
    {"SMBus*",          CHIPSET},
    {"smu*",            CHIPSET}, /* These three are a Power Mac's. */
    {"mac-io*",         CHIPSET},
    {"u4*",             CHIPSET},
};
// clang-format on

static const struct {
    const char *prefix, *purpose;
} pci_classes[] = {{"0x03", GRAPHICS}, {"0x04", "a TV or capture card"}, {"0x0c05", CHIPSET}};

static bool is_named(const struct adapter *adapter, const char *pattern)
{
    return fnmatch(pattern, adapter->name, FNM_CASEFOLD) == 0;
}

static bool is_known_bus(const struct known_bus *row, const struct adapter *adapter)
{
    return is_named(adapter, row->name) &&
           (!row->board || (row->numbers >> MIN(adapter->number, 31) & 1 &&
                            machine_has("compatible", row->board)));
}

static const char *by_name(const struct adapter *adapter)
{
    for (size_t i = 0; i < COUNT(known_buses); i++)
        if (is_known_bus(&known_buses[i], adapter))
            return known_buses[i].purpose;
    return NULL;
}

static const char *by_connector(const struct adapter *adapter)
{
    const char *purpose = NULL;
    glob_t links = {0};

    glob("/sys/class/drm/*/ddc", 0, NULL, &links);
    for (size_t i = 0; i < links.gl_pathc; i++) {
        char *target = realpath(links.gl_pathv[i], NULL);

        if (target && streq(strrchr(target, '/'), strrchr(adapter->device, '/')))
            purpose = MONITOR;
        free(target);
    }
    globfree(&links);
    return purpose;
}

static const char *by_pci_class(const char *folder)
{
    char *path = xasprintf("%s/class", folder);
    struct buffer class = {0};
    const char *purpose = NULL;

    if (file_read(path, 16, &class) == 0)
        for (size_t i = 0; i < COUNT(pci_classes); i++)
            if (starts_with(buffer_text(&class), pci_classes[i].prefix))
                purpose = pci_classes[i].purpose;
    buffer_free(&class);
    free(path);
    return purpose;
}

static const char *by_ancestors(const struct adapter *adapter)
{
    char *place = adapter_sys_path(adapter);
    const char *purpose = place && strstr(place, "/drm/") ? MONITOR : NULL;

    for (char *slash; place && !purpose && (slash = strrchr(place, '/')) > place;) {
        *slash = '\0';
        purpose = by_pci_class(place);
    }
    free(place);
    return purpose;
}

/* A PC has no pin header: its buses lead to touchpads and sensors. But a bus with no parent device,
 * such as a software adapter, was added by the user. */
static const char *by_firmware(const struct adapter *adapter)
{
    char *node = xasprintf(ADAPTER_FOLDER "%d/of_node", adapter->number);
    char *place = adapter_sys_path(adapter);
    bool is_in_tree = access(node, F_OK) == 0;
    bool is_built_in = place && !starts_with(place, "/sys/devices/i2c-") && !machine_has_tree();

    free(place);
    free(node);
    return !is_in_tree && (is_built_in || is_named(adapter, DESIGNWARE)) ? CHIPSET : NULL;
}

int mux_parent(const struct adapter *adapter)
{
    return is_named(adapter, MUX_CHANNEL) ? (int)strtol(adapter->name + strlen("i2c-"), NULL, 10)
                                          : -1;
}

const char *reserved_for(const struct adapter *adapter)
{
    static const char *(*const checks[])(const struct adapter *) = {by_name, by_connector,
                                                                    by_ancestors, by_firmware};
    enum { MUXES_MAX = 8 };
    struct adapter root = *adapter;
    const char *purpose = NULL;

    /* A transfer on a channel crosses every bus above it. */
    for (int i = 0; i < MUXES_MAX && mux_parent(&root) >= 0 && !by_name(&root); i++)
        root = adapter_numbered(mux_parent(&root));
    if (adapter_is_usb(&root))
        return NULL;
    for (size_t i = 0; i < COUNT(checks) && !purpose; i++)
        purpose = checks[i](&root);
    return purpose;
}
