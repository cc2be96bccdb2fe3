#include <getopt.h>
#include <signal.h>
#include <stdio.h>
#include <sysexits.h>

#include "daemon/base/log.h"
#include "daemon/pages/pages.h"
#include "daemon/service.h"
#include "daemon/setup/probe.h"
#include "daemon/status/metrics.h"
#include "daemon/store/statedir.h"
#include "proto/base/alloc.h"

enum { EXIT_USAGE = 2 };

static const char help[] =
    "usage: oledd [OPTION]...\n"
    "Drives a small OLED panel, and lets programs draw on it with oledctl.\n"
    "\n"
    "  -c, --config FILE            default " CONFIG_DIR "/" DEFAULT_PANEL ".conf\n"
    "  -s, --socket PATH            default $OLEDD_SOCKET, or " RUN_DIR "/" DEFAULT_PANEL ".sock\n"
    "      --panel NAME             use NAME.conf and NAME.sock in those folders\n"
    "      --set SECTION.KEY=VALUE  override the configuration; may be repeated\n"
    "      --check                  print the merged configuration; touches no hardware\n"
    "      --probe                  look for panels, and print the lines to configure\n"
    "      --power-off              run the power-down sequence, as after a crash\n"
    "  -h, --help\n"
    "  -V, --version\n"
    "\n"
    "Without a panel, try: oledd --set panel.model=ssd1306-128x64 --set panel.bus=sim\n"
    "See oledd(8) and oledd.conf(5).\n";

struct options {
    int (*action)(const struct options *options);
    struct config_source source;
    const char *socket, *panel;
};

static int run(const struct options *options)
{
    statedir_name_panel(options->panel, options->socket);
    return service_run(&options->source, options->socket);
}

static int print_help(const struct options *options UNUSED)
{
    fputs(help, stdout);
    return EXIT_SUCCESS;
}

static int print_version(const struct options *options UNUSED)
{
    puts("oledd " OLEDD_VERSION);
    return EXIT_SUCCESS;
}

static int run_probe(const struct options *options UNUSED)
{
    return probe() ? EXIT_SUCCESS : EXIT_FAILURE;
}

static int complain(int status, const struct why *why)
{
    log_error("%s", why->text);
    return status;
}

/* A broken page stops nothing, so here too it is only a warning. */
static void check_pages(const struct config *config, struct fonts *fonts)
{
    const struct setup *setup = &config->panel.setup;
    struct scene scene = {.surface = {fonts, setup_width(setup), setup_height(setup)},
                          .tag = metrics_readers_for};

    pages_load(&scene, config, 0);
    scene_clear(&scene);
}

static int check(const struct options *options)
{
    struct why why;
    struct config *config = config_load(&options->source, &why);
    struct fonts *fonts = config ? config_open_fonts(config, &why) : NULL;
    int status = fonts ? EXIT_SUCCESS : complain(EX_CONFIG, &why);
    struct buffer text = {0};

    if (fonts) {
        check_pages(config, fonts);
        config_print(config, &text);
        fputs(buffer_text(&text), stdout);
    }
    buffer_free(&text);
    fonts_free(fonts);
    config_free(config);
    return status;
}

static int power_off(const struct options *options)
{
    struct why why;
    struct config *config = config_load(&options->source, &why);
    sigset_t all;

    if (!config)
        return complain(EX_CONFIG, &why);
    sigfillset(&all); /* Half of the sequence would be worse than none. */
    sigprocmask(SIG_BLOCK, &all, NULL);

    int r = panel_power_off(&config->panel, &why);
    config_free(config);
    return r < 0 ? complain(EXIT_FAILURE, &why) : EXIT_SUCCESS;
}

static bool choose(struct options *options, int (*action)(const struct options *))
{
    bool alone = options->action == run || options->action == action;

    options->action = action;
    if (!alone)
        log_error("give only one of --check, --probe, --power-off, --help and --version");
    return alone;
}

static bool parse(int argc, char **argv, struct options *options)
{
    static const struct option known[] = {
        {"config", required_argument, NULL, 'c'}, {"socket", required_argument, NULL, 's'},
        {"panel", required_argument, NULL, 'n'},  {"set", required_argument, NULL, 'o'},
        {"check", no_argument, NULL, 'k'},        {"probe", no_argument, NULL, 'p'},
        {"power-off", no_argument, NULL, 'f'},    {"help", no_argument, NULL, 'h'},
        {"version", no_argument, NULL, 'V'},      {0},
    };
    static int (*const actions[])(const struct options *) = {['k'] = check,
                                                             ['p'] = run_probe,
                                                             ['f'] = power_off,
                                                             ['h'] = print_help,
                                                             ['V'] = print_version};
    const char **override = options->source.overrides;

    for (int option; (option = getopt_long(argc, argv, "c:s:hV", known, NULL)) != -1;) {
        if (option == 'c')
            options->source.path = optarg;
        else if (option == 's')
            options->socket = optarg;
        else if (option == 'n')
            options->panel = optarg;
        else if (option == 'o')
            *override++ = optarg;
        else if (option == '?' || !choose(options, actions[option]))
            return false;
    }
    if (optind < argc)
        log_error("unexpected argument \"%s\"", argv[optind]);
    return optind == argc;
}

static int act(struct options options)
{
    const char *panel = options.panel ? options.panel : DEFAULT_PANEL;
    const char *inherited = options.panel ? NULL : getenv("OLEDD_SOCKET");
    char *config = xasprintf(CONFIG_DIR "/%s.conf", panel);
    char *socket = xasprintf(RUN_DIR "/%s.sock", panel);

    options.source.optional = !options.source.path && !options.panel;
    if (!options.source.path)
        options.source.path = config;
    if (!options.socket)
        options.socket = inherited && *inherited ? inherited : socket;

    int status = options.action(&options);
    free(socket);
    free(config);
    return status;
}

int main(int argc, char **argv)
{
    struct options options = {.action = run, .source.overrides = xcalloc(argc, sizeof(char *))};
    int status = parse(argc, argv, &options) ? act(options) : EXIT_USAGE;

    if (status == EXIT_USAGE)
        fputs("Try oledd --help.\n", stderr);
    free(options.source.overrides);
    return fflush(stdout) == 0 ? status : EXIT_FAILURE;
}
