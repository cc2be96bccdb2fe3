#include "daemon/setup/enable.h"

#include <glob.h>
#include <stdlib.h>
#include <unistd.h>

#include "daemon/panel/bus/adapter.h"
#include "daemon/panel/probe/machine.h"
#include "daemon/setup/command.h"
#include "daemon/setup/overlays.h"
#include "daemon/setup/talk.h"
#include "proto/base/file.h"

#define DIETPI_TOOL "/boot/dietpi/func/dietpi-set_hardware"
#define DEBIAN_PI_FILE "/etc/default/raspi-firmware"

enum { WORDS_MOST = 5, FILE_MOST = 1 << 16 };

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

/* The only other boards on which DietPi's tool can switch SPI on. */
static bool is_dietpi_on_orange_pi_zero(void)
{
    return is_dietpi() && (machine_has("compatible", "xunlong,orangepi-zero3") ||
                           machine_has("compatible", "xunlong,orangepi-zero2w"));
}

static bool is_armbian(void)
{
    return exists("/boot/armbianEnv.txt");
}

static bool is_radxa_os(void)
{
    return exists("/boot/dtbo") || command_exists("rsetup");
}

/* The file's first line also counts as starting after a newline. */
static bool file_contains(const char *path, const char *words)
{
    struct buffer text = {0};

    buffer_add_text(&text, "\n");
    file_read(path, FILE_MOST, &text);

    bool found = strstr(text.data, words);
    buffer_free(&text);
    return found;
}

static bool is_ubuntu_on_pi(void)
{
    return is_pi() && file_contains("/etc/os-release", "\nID=ubuntu");
}

static bool has_raspi_config(void)
{
    return command_exists("raspi-config");
}

/* Raspberry Pi OS may have that file too, and also calls itself Debian. Debian's own config.txt
 * starts with a comment that names the file. */
static bool is_debian_on_pi(void)
{
    if (!is_pi())
        return false;
    return file_contains("/boot/firmware/config.txt", DEBIAN_PI_FILE) ||
           (exists(DEBIAN_PI_FILE) && !exists("/etc/rpi-issue") && !has_raspi_config());
}

static const char *dtparam_for(enum wire wire)
{
    return wire == WIRE_I2C ? "dtparam=i2c_arm=on" : "dtparam=spi=on";
}

static void explain_config_txt(enum wire wire)
{
    bool is_old = exists("/boot/config.txt") && !exists("/boot/firmware/config.txt");

    say("Put this line in %s, under [all] and above any dtoverlay line; then " THEN_AGAIN ":",
        is_old ? "/boot/config.txt" : "/boot/firmware/config.txt");
    say_verbatim("%s", dtparam_for(wire));
}

static void explain_debian_pi(enum wire wire)
{
    say("Debian replaces config.txt at each kernel update, so do not edit it. Run these commands, "
        "then " THEN_AGAIN ":");
    say_verbatim("echo %s | sudo tee -a " DEBIAN_PI_FILE "-custom", dtparam_for(wire));
    say_verbatim("sudo update-initramfs -u -k all");
    if (wire == WIRE_SPI)
        say("With Debian's kernel this may not be enough. If /dev/spidev0.0 is still missing, you "
            "need an overlay that adds spidev.");
}

/* Frees the list. Returns false if it was empty. */
static bool print_overlays(struct buffer *list, enum wire wire)
{
    const char *bus = wire == WIRE_I2C ? "I2C" : "SPI";
    bool any = list->length;

    if (any)
        say("These overlays for %s are installed: %s. Your board's pinout shows which chip and bus "
            "its header uses.",
            bus, list->data);
    else
        say("No installed overlay for %s was found. Your board's manual may name one.", bus);
    buffer_free(list);
    return any;
}

static bool explain_env_file(const char *file, enum wire wire)
{
    struct buffer list = {0};

    overlays_list_for_env(file, wire, &list);

    bool any = print_overlays(&list, wire);
    say("Add its name to the overlays= line of %s, after a space. The file must have only one such "
        "line. Then " THEN_AGAIN ".",
        file);
    return any;
}

static void explain_dietpi(enum wire wire)
{
    explain_env_file("/boot/dietpiEnv.txt", wire);
}

/* Only Armbian's boot script reads this parameter. */
static void explain_armbian(enum wire wire)
{
    if (explain_env_file("/boot/armbianEnv.txt", wire) && wire == WIRE_SPI) {
        say("A name that ends in spi-spidev also needs this line, with the number of your bus:");
        say_verbatim("param_spidev_spi_bus=0");
    }
}

static void explain_radxa_os(enum wire wire)
{
    struct buffer list = {0};

    overlays_list_for_rsetup(wire, &list);
    print_overlays(&list, wire);
    say("Switch it on in rsetup, under Overlays. Or rename /boot/dtbo/NAME.dtbo.disabled to "
        "NAME.dtbo, and run sudo u-boot-update. Then " THEN_AGAIN ".");
}

static void explain_device_tree(enum wire wire)
{
    say("Enable your header's %s in the device tree, usually with an overlay that the board's "
        "manual names; then " THEN_AGAIN ".",
        wire == WIRE_I2C ? "I2C bus" : "SPI bus, with spidev on it,");
}

static void explain_pc(enum wire wire)
{
    say("A PC has no %s pins to switch on. It needs a USB bridge that has a kernel driver%s.",
        wire == WIRE_I2C ? "I2C" : "SPI", wire == WIRE_I2C ? ", such as a CP2112" : "");
}

/* The first row that matches is used. */
static const struct distribution {
    bool (*is_this_one)(void);
    void (*explain_by_hand)(enum wire wire);
    const char *tool[2][WORDS_MOST]; /* For each wire. A tool with no arguments has menus. */
    bool needs_no_reboot;
} distributions[] = {
    {is_dietpi_on_pi,
     explain_config_txt,
     {{DIETPI_TOOL, "i2c", "enable"}, {DIETPI_TOOL, "spi", "enable"}}},
    {is_dietpi_on_orange_pi_zero, explain_dietpi, {[WIRE_SPI] = {DIETPI_TOOL, "spi", "enable"}}},
    {is_dietpi, explain_dietpi},
    {is_armbian, explain_armbian, {{"armbian-config"}, {"armbian-config"}}},
    {is_radxa_os, explain_radxa_os, {{"rsetup"}, {"rsetup"}}},
    {is_ubuntu_on_pi, explain_config_txt},
    {is_debian_on_pi, explain_debian_pi},
    {has_raspi_config,
     explain_config_txt,
     {{"raspi-config", "nonint", "do_i2c", "0"}, {"raspi-config", "nonint", "do_spi", "0"}},
     .needs_no_reboot = true},
    {is_pi, explain_config_txt},
    {machine_has_tree, explain_device_tree},
    {NULL, explain_pc},
};

static const struct distribution *this_system(void)
{
    const struct distribution *system = distributions;

    while (system->is_this_one && !system->is_this_one())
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
        system->explain_by_hand(wire);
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
        system->explain_by_hand(wire);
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
