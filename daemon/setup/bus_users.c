#include "daemon/setup/bus_users.h"

#include <glob.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <systemd/sd-login.h>
#include <unistd.h>

#include "daemon/config/products.h"
#include "daemon/panel/bus/adapter.h"
#include "daemon/setup/talk.h"
#include "proto/base/alloc.h"
#include "proto/base/file.h"

enum { PROC_FILE_MOST = 1 << 16 };

/* The link's text is compared first, because a stat of another file could hang on a dead mount.
 * Device numbers are compared because a container has its own node for the same device. */
static bool link_points_to(const char *link, const char *node)
{
    char target[PATH_MAX] = "";
    struct stat open, wanted;

    if (readlink(link, target, sizeof target - 1) < 0 || !streq(basename(target), basename(node)))
        return false;
    if (stat(link, &open) < 0 || stat(node, &wanted) < 0)
        return false;
    return S_ISCHR(open.st_mode) ? open.st_rdev == wanted.st_rdev
                                 : open.st_dev == wanted.st_dev && open.st_ino == wanted.st_ino;
}

static char *read_proc_file(pid_t pid, const char *file)
{
    char *path = xasprintf("/proc/%d/%s", pid, file);
    struct buffer words = {0};

    file_read(path, PROC_FILE_MOST, &words);
    for (size_t i = 0; i + 1 < words.length; i++)
        if (!words.data[i])
            words.data[i] = ' ';
    free(path);
    return buffer_take(&words);
}

/* The length of the longest of the program's words that is in `names`, or 0. */
static size_t longest_match(const struct vendor_program *program, const char *names)
{
    char *words = xstrdup(program->words), *rest = words;
    size_t longest = 0;

    for (const char *word; (word = strsep(&rest, " "));)
        if (strcasestr(names, word))
            longest = MAX(longest, strlen(word));
    free(words);
    return longest;
}

/* A script may be plain main.py, with its vendor's name only in its folder or its unit. */
static const struct vendor_program *recognise(pid_t pid, const char *command, const char *unit)
{
    char *link = xasprintf("/proc/%d/cwd", pid), folder[PATH_MAX] = "";
    bool has_folder = readlink(link, folder, sizeof folder - 1) > 0;
    char *names = xasprintf("%s %s %s", command, unit, has_folder ? folder : "");
    const struct vendor_program *best = NULL;
    size_t longest = 0;

    for (const struct vendor_program *each = vendor_programs; each->words; each++) {
        size_t length = longest_match(each, names);

        best = length > longest ? each : best;
        longest = MAX(longest, length);
    }
    free(names);
    free(link);
    return best;
}

static void print_steps(const struct vendor_program *program)
{
    char *commands = xstrdup(program->commands), *rest = commands;

    say("%s", program->advice);
    for (const char *command; (command = strsep(&rest, "\n")) && *command;)
        say_verbatim("%s", command);
    free(commands);
}

/* `known` is the program that was recognised, and `expected` is the product's. Each may be NULL. */
static void advise(const struct vendor_program *known, const struct vendor_program *expected)
{
    if (known) {
        if (known->runs_fan)
            say("Take care: it also runs the fan, so leave it running. If it still draws on the "
                "panel, make it give up only the panel.");
        print_steps(known);
    } else if (expected && expected->runs_fan) {
        say("Take care: it may also run the fan, so leave it running. If it is the vendor's "
            "program, make it give up only the panel.");
        print_steps(expected);
    } else {
        say("If it draws on the panel, the two pictures will mix. It may also run a fan, so leave "
            "it running, and look for a setting that turns off only its display.");
    }
}

static void describe_process(pid_t pid, const char *node, const struct vendor_program *expected)
{
    char *command = read_proc_file(pid, "cmdline"), *unit = NULL;
    bool is_service =
        sd_pid_get_unit(pid, &unit) >= 0 && strstr(unit, ".service") && !starts_with(unit, "user@");

    say_nothing();
    say("Another program has %s open, process %d%s%s:", node, pid, is_service ? " of " : "",
        is_service ? unit : "");
    say_verbatim("%.200s", command);
    advise(recognise(pid, command, is_service ? unit : ""), expected);
    free(unit);
    free(command);
}

static bool is_oledd(pid_t pid)
{
    char *name = read_proc_file(pid, "comm");
    bool ours = pid == getpid() || streq(name, "oledd\n");

    free(name);
    return ours;
}

static char *node_of(const char *device)
{
    struct adapter adapter;
    struct why unused;

    if (*device == '/')
        return realpath(device, NULL);
    return *device && adapter_named(device, &adapter, &unused) == 0 ? xstrdup(adapter.device)
                                                                    : NULL;
}

bool bus_users_tell(const struct config *config)
{
    struct why unused;
    const struct product *product = product_find(config->product, &unused);
    const struct vendor_program *expected = product ? product->program : NULL;
    const struct line *reset = &config->panel.port.pins[PIN_RESET];
    char *node = node_of(config->device);
    glob_t links = {0};
    pid_t last = 0;
    bool any = false;

    if (node)
        glob("/proc/[0-9]*/fd/*", 0, NULL, &links);
    for (size_t i = 0; i < links.gl_pathc; i++) {
        pid_t pid = strtol(links.gl_pathv[i] + strlen("/proc/"), NULL, 10);

        if (pid != last && link_points_to(links.gl_pathv[i], node) && !is_oledd(last = pid)) {
            describe_process(pid, node, expected);
            any = true;
        }
    }
    if (!any && expected && gpio_is_held_by_other(reset)) {
        say("Another program holds the panel's reset line, %s.", reset->name);
        advise(NULL, expected);
        any = true;
    }
    /* The program may open the bus only while it draws, or be installed later. */
    if (!any && expected && expected->runs_fan) {
        say("Take care: the vendor's program runs this product's fan, so leave it running. If it "
            "also draws on the panel, make it give up only the panel.");
        print_steps(expected);
    }
    globfree(&links);
    free(node);
    return any;
}
