#include "daemon/setup/enable.h"

#include <glob.h>
#include <stdlib.h>
#include <unistd.h>

#include "daemon/panel/bus/adapter.h"
#include "daemon/panel/probe/machine.h"
#include "daemon/setup/command.h"
#include "daemon/setup/talk.h"
#include "proto/base/file.h"

#define DIETPI_TOOL "/boot/dietpi/func/dietpi-set_hardware"

enum { WORDS_MOST = 5, RELEASE_MOST = 1 << 16 };

static bool exists(const char *path)
{
    return access(path, F_OK) == 0;
}

static bool is_pi(void)
{
    return machine_has("compatible", RASPBERRY_PI);
}

static bool is_dietpi(void)
{
    return exists("/boot/dietpi");
}

static bool is_dietpi_on_pi(void)
{
    return is_dietpi() && is_pi();
}

static bool is_armbian(void)
{
    return exists("/boot/armbianEnv.txt");
}

static bool is_radxa_os(void)
{
    return exists("/boot/dtbo") || command_exists("rsetup");
}

static bool is_ubuntu_on_pi(void)
{
    struct buffer release = {0};

    buffer_add_text(&release, "\n");
    file_read("/etc/os-release", RELEASE_MOST, &release);

    bool is_ubuntu = strstr(release.data, "\nID=ubuntu");
    buffer_free(&release);
    return is_ubuntu && is_pi();
}

static bool has_raspi_config(void)
{
    return command_exists("raspi-config");
}

static void edit_config_txt(enum wire wire)
{
    bool is_old = exists("/boot/config.txt") && !exists("/boot/firmware/config.txt");

    say("Put this line in %s, under [all] and above any dtoverlay line; then " THEN_AGAIN ":",
        is_old ? "/boot/config.txt" : "/boot/firmware/config.txt");
    say_verbatim(wire == WIRE_I2C ? "dtparam=i2c_arm=on" : "dtparam=spi=on");
}

static void edit_overlays(const char *file, enum wire wire)
{
    say("Add your header's bus to the one overlays= line of %s, after a space; then " THEN_AGAIN
        ". The board's pinout tells which bus that is. For example:",
        file);
    if (wire == WIRE_I2C) {
        say_verbatim("overlays=i2c0              on Allwinner");
        say_verbatim("overlays=rk3399-i2c7       on a ROCK Pi 4");
        say_verbatim("overlays=rk3588-i2c8-m2    on a ROCK 5");
    } else {
        say_verbatim("overlays=spi-spidev");
        say_verbatim("param_spidev_spi_bus=0");
    }
}

static void edit_dietpi_env(enum wire wire)
{
    edit_overlays("/boot/dietpiEnv.txt", wire);
}

static void edit_armbian_env(enum wire wire)
{
    edit_overlays("/boot/armbianEnv.txt", wire);
}

static void rename_overlay(enum wire wire)
{
    say("In rsetup, choose Overlays and tick your header's bus, %s; then " THEN_AGAIN ". Or take "
        ".disabled off that overlay's name in /boot/dtbo, and run u-boot-update.",
        wire == WIRE_I2C ? "such as rk3399-i2c7, rk3568-i2c3-m0 or rk3588-i2c8-m2"
                         : "one with spidev in its name");
}

static void load_overlay(enum wire wire)
{
    say("Enable your header's %s in the device tree, usually with an overlay that the board's "
        "manual names; then " THEN_AGAIN ".",
        wire == WIRE_I2C ? "I2C bus" : "SPI bus, with spidev on it,");
}

static void plug_bridge(enum wire wire)
{
    say("A PC has no %s pins to switch on. It needs a USB bridge that has a kernel driver%s.",
        wire == WIRE_I2C ? "I2C" : "SPI", wire == WIRE_I2C ? ", such as a CP2112" : "");
}

/* The first that fits. */
static const struct distribution {
    bool (*fits)(void);
    void (*by_hand)(enum wire wire);
    const char *tool[2][WORDS_MOST]; /* By wire. With no words but its name, it has menus. */
    bool needs_no_reboot;
} distributions[] = {
    {is_dietpi_on_pi,
     edit_config_txt,
     {{DIETPI_TOOL, "i2c", "enable"}, {DIETPI_TOOL, "spi", "enable"}}},
    {is_dietpi, edit_dietpi_env},
    {is_armbian, edit_armbian_env, {{"armbian-config"}, {"armbian-config"}}},
    {is_radxa_os, rename_overlay, {{"rsetup"}, {"rsetup"}}},
    {is_ubuntu_on_pi, edit_config_txt},
    {has_raspi_config,
     edit_config_txt,
     {{"raspi-config", "nonint", "do_i2c", "0"}, {"raspi-config", "nonint", "do_spi", "0"}},
     .needs_no_reboot = true},
    {is_pi, edit_config_txt},
    {machine_has_tree, load_overlay},
    {NULL, plug_bridge},
};

static const struct distribution *this_system(void)
{
    const struct distribution *system = distributions;

    while (system->fits && !system->fits())
        system++;
    return system;
}

/* NULL if there is none, or it is not installed. */
static const char *const *tool_of(const struct distribution *system, enum wire wire)
{
    const char *const *tool = system->tool[wire];

    return tool[0] && command_exists(tool[0]) ? tool : NULL;
}

void enable_explain(enum wire wire)
{
    const struct distribution *system = this_system();
    const char *const *tool = tool_of(system, wire);
    struct buffer line = {0};

    if (!tool || !tool[1]) {
        system->by_hand(wire);
        return;
    }
    for (; *tool; tool++)
        buffer_printf(&line, " %s", *tool);
    say("This switches it on%s:", system->needs_no_reboot ? "" : ", from the next reboot");
    say_verbatim("sudo%s", line.data);
    buffer_free(&line);
}

enum enabled enable_offer(enum wire wire)
{
    const struct distribution *system = this_system();
    const char *const *tool = tool_of(system, wire);

    enable_explain(wire);
    if (!tool || !(tool[1] ? ask_yes("Run that now?") : ask_yes("Start %s now?", tool[0])))
        return ENABLED_NOT;
    if (!command_run(COMMAND_FOREGROUND, tool)) {
        say("%s did not succeed.", tool[0]);
        system->by_hand(wire);
        return ENABLED_NOT;
    }
    return system->needs_no_reboot ? ENABLED_NOW : ENABLED_AT_REBOOT;
}

static bool has_any(const char *pattern)
{
    glob_t found = {0};
    bool any = glob(pattern, 0, NULL, &found) == 0;

    globfree(&found);
    return any;
}

bool enable_needs_module(void)
{
    return has_any(ADAPTER_FOLDER "*") && !has_any(ADAPTER_NODE "*");
}
