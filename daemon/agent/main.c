#include <fcntl.h>
#include <getopt.h>
#include <stdio.h>
#include <sys/un.h>
#include <sysexits.h>
#include <unistd.h>

#include "daemon/agent/agent.h"
#include "daemon/base/log.h"
#include "daemon/base/places.h"
#include "daemon/config/command_config.h"
#include "proto/protocol.h"

enum { EXIT_USAGE = 2 };

static const char help[] =
    "usage: oledd-agent [OPTION]...\n"
    "Runs the commands under [values] and [buttons] of oledd's configuration.\n"
    "\n"
    "  -c, --config FILE  default " CONFIG_DIR "/" DEFAULT_PANEL ".conf\n"
    "  -s, --socket PATH  default $OLEDD_SOCKET, or " RUN_DIR "/" DEFAULT_PANEL ".sock\n"
    "      --panel NAME   use NAME.conf and NAME.sock in those folders\n"
    "      --check        only check the commands, and who can change their files\n"
    "      --exit-if-idle exit when the configuration has no command\n"
    "  -h, --help\n"
    "  -V, --version\n"
    "\n"
    "See oledd-agent(8).\n";

static int print(const char *text)
{
    return fputs(text, stdout) >= 0 && fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}

static int usage_error(void)
{
    fputs("Try oledd-agent --help.\n", stderr);
    return EXIT_USAGE;
}

/* If a standard stream were closed, one of our descriptors would get its number, and the commands
 * would inherit that descriptor. */
static void fill_standard_streams(void)
{
    int fd;

    while ((fd = open("/dev/null", O_RDWR)) >= 0 && fd <= STDERR_FILENO)
        continue;
    close(fd);
}

static int check(const struct config_source *source)
{
    struct why why;

    if (command_config_check(source, &why) == 0)
        return EXIT_SUCCESS;
    log_error("%s", why.text);
    return EX_CONFIG;
}

static int run(struct places places, bool only_check, bool exit_if_idle)
{
    struct config_source source = {places.config, places.optional, (const char *[]){NULL},
                                   .regular_only = true};
    size_t most = sizeof((struct sockaddr_un *)0)->sun_path - 1;
    int status = EXIT_USAGE;

    fill_standard_streams();
    if (only_check)
        status = check(&source);
    else if (*places.socket && strlen(places.socket) <= most)
        status = agent_run(&source, places.socket, exit_if_idle);
    else
        log_error("a socket's path must be 1 to %zu bytes long: \"%s\"", most, places.socket);
    places_free(&places);
    return status;
}

int main(int argc, char **argv)
{
    static const struct option known[] = {
        {"config", required_argument, NULL, 'c'}, {"socket", required_argument, NULL, 's'},
        {"panel", required_argument, NULL, 'n'},  {"help", no_argument, NULL, 'h'},
        {"version", no_argument, NULL, 'V'},      {"check", no_argument, NULL, 'k'},
        {"exit-if-idle", no_argument, NULL, 'x'}, {0},
    };
    const char *config = NULL, *socket = NULL, *panel = NULL;
    bool only_check = false, exit_if_idle = false;

    log_name = "oledd-agent";
    for (int option; (option = getopt_long(argc, argv, "c:s:hV", known, NULL)) != -1;) {
        if (option == 'c')
            config = optarg;
        else if (option == 's')
            socket = optarg;
        else if (option == 'n')
            panel = optarg;
        else if (option == 'k')
            only_check = true;
        else if (option == 'x')
            exit_if_idle = true;
        else if (option == '?')
            return usage_error();
        else
            return print(option == 'h' ? help : "oledd-agent " OLEDD_VERSION "\n");
    }
    if (optind == argc)
        return run(places_choose(config, socket, panel), only_check, exit_if_idle);
    log_error("unexpected argument \"%s\"", argv[optind]);
    return usage_error();
}
