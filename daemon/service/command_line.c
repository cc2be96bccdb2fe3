#include "daemon/service/command_line.h"

#include <getopt.h>
#include <stdio.h>

#include "daemon/base/log.h"
#include "proto/base/alloc.h"

static const char help[] =
    "usage: oledd [OPTION]...\n"
    "Drives a small OLED panel, and lets programs draw on it with oledctl.\n"
    "\n"
    "      --setup [BUS]            find the panel, check its picture, and start the service\n"
    "        --product NAME         skip the search\n"
    "        -y, --yes              take the best guess, and ask nothing\n"
    "      --products               list the HATs, cases and modules that are known by name\n"
    "      --probe [BUS]            look for panels, and print the lines to configure\n"
    "      --check                  print the merged configuration; touches no hardware\n"
    "        --strict               exit with 78 if there is any warning\n"
    "        --drop-in FILE         check as if FILE were installed as a drop-in\n"
    "        --as NAME              the name that it will have, such as 50-rack.conf\n"
    "      --power-off              run the power-down sequence, as after a crash\n"
    "  -c, --config FILE            default " CONFIG_DIR "/" DEFAULT_PANEL ".conf\n"
    "  -s, --socket PATH            default $OLEDD_SOCKET, or " RUN_DIR "/" DEFAULT_PANEL ".sock\n"
    "      --panel NAME             use NAME.conf and NAME.sock in those folders\n"
    "      --set SECTION.KEY=VALUE  override the configuration; may be repeated\n"
    "  -h, --help\n"
    "  -V, --version\n"
    "\n"
    "Without a panel, try: oledd --set panel.model=ssd1306-128x64 --set panel.bus=sim\n"
    "See oledd(8), oledd-setup(8) and oledd.conf(5).\n";

/* A task's option has the task as its value. */
static const struct option known[] = {
    {"check", no_argument, NULL, TASK_CHECK},
    {"probe", no_argument, NULL, TASK_PROBE},
    {"setup", no_argument, NULL, TASK_SETUP},
    {"products", no_argument, NULL, TASK_PRODUCTS},
    {"power-off", no_argument, NULL, TASK_POWER_OFF},
    {"preview", required_argument, NULL, TASK_PREVIEW},
    {"help", no_argument, NULL, 'h'},
    {"version", no_argument, NULL, 'V'},
    {"config", required_argument, NULL, 'c'},
    {"socket", required_argument, NULL, 's'},
    {"panel", required_argument, NULL, 'n'},
    {"set", required_argument, NULL, 'o'},
    {"product", required_argument, NULL, 'p'},
    {"yes", no_argument, NULL, 'y'},
    {"strict", no_argument, NULL, 't'},
    {"drop-in", required_argument, NULL, 'd'},
    {"as", required_argument, NULL, 'a'},
    {0},
};

void options_print_help(void)
{
    fputs(help, stdout);
}

static bool refuse(const char *message)
{
    log_error("%s", message);
    return false;
}

/* "--setup --help" prints the help. */
static bool choose_task(struct options *options, enum task task)
{
    enum task before = options->task;

    if (before == TASK_HELP && task == TASK_SETUP)
        return true;
    options->task = task;
    if (before == TASK_RUN || before == task || (before == TASK_SETUP && task == TASK_HELP))
        return true;
    return refuse("give only one of --setup, --products, --probe, --check, --power-off, --help and "
                  "--version");
}

static bool take_options(struct options *options, int argc, char **argv)
{
    const char **override = options->source.overrides;

    for (int option; (option = getopt_long(argc, argv, "c:s:yhV", known, NULL)) != -1;) {
        option = option == 'h' ? TASK_HELP : option == 'V' ? TASK_VERSION : option;
        if (option == 'c')
            options->source.path = optarg;
        else if (option == 's')
            options->socket = optarg;
        else if (option == 'n')
            options->panel = optarg;
        else if (option == 'o')
            *override++ = optarg;
        else if (option == 'p')
            options->product = optarg;
        else if (option == 'y')
            options->yes = true;
        else if (option == 't')
            options->strict = true;
        else if (option == 'd' && options->source.trial.path)
            return refuse("give --drop-in only once");
        else if (option == 'd')
            options->source.trial.path = optarg;
        else if (option == 'a')
            options->source.trial.name = basename(optarg);
        else if (option == TASK_PREVIEW && !size_parse(optarg, &options->size))
            return refuse("--preview takes a size, such as 128x64");
        else if (option == '?' || !choose_task(options, option))
            return false;
    }
    return true;
}

static bool take_rest(struct options *options, char **rest)
{
    bool is_setup = options->task == TASK_SETUP;

    if (*rest && (is_setup || options->task == TASK_PROBE))
        options->bus = *rest++;
    if (options->task == TASK_PREVIEW && !(options->page = *rest++))
        return refuse("--preview takes a size and a page, for example: --preview 128x64 clock");
    if (*rest)
        log_error("unexpected argument \"%s\"", *rest);
    else if (!is_setup && options->task != TASK_HELP && (options->product || options->yes))
        log_error("--product and --yes work only with --setup, for example: oledd --setup --yes");
    else
        return true;
    return false;
}

static bool take_check_options(struct options *options)
{
    struct trial_drop_in *trial = &options->source.trial;

    if ((options->strict || trial->path) && options->task != TASK_CHECK)
        return refuse("--strict and --drop-in work only with --check, for example: "
                      "oledd --check --strict");
    if (trial->name && !(trial->path && config_is_drop_in(trial->name)))
        return refuse("--as needs --drop-in, and a name that ends in .conf, for example: "
                      "oledd --check --drop-in new.tmp --as 50-rack.conf");
    if (!trial->name && trial->path && config_is_drop_in(basename(trial->path)))
        trial->name = basename(trial->path);
    return true;
}

static void fill_in_paths(struct options *options)
{
    options->places = places_choose(options->source.path, options->socket, options->panel);
    options->has_config = options->source.path;
    options->source.path = options->places.config;
    options->source.optional = options->places.optional;
    options->socket = options->places.socket;
}

bool options_parse(struct options *options, int argc, char **argv)
{
    options->words = argv;
    options->source.overrides = xcalloc(argc, sizeof(char *));
    if (!take_options(options, argc, argv) || !take_rest(options, argv + optind) ||
        !take_check_options(options)) {
        fputs("Try oledd --help.\n", stderr);
        return false;
    }
    fill_in_paths(options);
    return true;
}

void options_free(struct options *options)
{
    free(options->source.overrides);
    places_free(&options->places);
}
