#include <errno.h>
#include <libgen.h>
#include <signal.h>
#include <stdio.h>
#include <sysexits.h>
#include <unistd.h>

#include "daemon/base/log.h"
#include "daemon/config/command_config.h"
#include "daemon/config/products.h"
#include "daemon/layout/design.h"
#include "daemon/metrics/metrics.h"
#include "daemon/panel/probe/probe.h"
#include "daemon/service/command_line.h"
#include "daemon/service/pages/pages.h"
#include "daemon/service/pages/splash.h"
#include "daemon/service/preview.h"
#include "daemon/service/review.h"
#include "daemon/service/service.h"
#include "daemon/state/state_dir.h"
#include "proto/base/alloc.h"

static int run(const struct options *options)
{
    state_dir_name_panel(options->panel, options->socket);
    return service_run(&options->source, options->socket);
}

static int print_help(const struct options *options UNUSED)
{
    options_print_help();
    return EXIT_SUCCESS;
}

static int print_version(const struct options *options UNUSED)
{
    puts("oledd " OLEDD_VERSION);
    return EXIT_SUCCESS;
}

static int run_probe(const struct options *options)
{
    return probe(options->bus) ? EXIT_SUCCESS : EXIT_FAILURE;
}

static int list_products(const struct options *options UNUSED)
{
    for (const struct product *product = products; product->name; product++) {
        struct config *config = product_config(product);

        printf("%-20s  %-14s  %s  %s\n", product->name, config->panel.setup.module.name,
               config->panel.port.bus.kind == BUS_I2C ? "I2C" : "SPI", product->title);
        config_free(config);
    }
    return EXIT_SUCCESS;
}

/* Setup runs commands, and the daemon must have no code that does. So setup is a separate program
 * in the same folder. */
static int exec_setup(const struct options *options)
{
    char *self = realpath("/proc/self/exe", NULL);
    char *setup = xasprintf("%s/oledd-setup", self ? dirname(self) : "/usr/sbin");

    execv(setup, options->words);
    log_error("cannot run %s: %s", setup, strerror(errno));
    free(setup);
    free(self);
    return EXIT_FAILURE;
}

static int log_and_return(int status, const struct why *why)
{
    log_error("%s", why->text);
    return status;
}

/* A broken page does not stop the daemon, so --check only warns about it. */
static void check_pages(const struct config *config, struct fonts *fonts)
{
    const struct setup *setup = &config->panel.setup;
    struct scene scene = {
        .surface = {fonts, setup_width(setup), setup_height(setup), setup_seam(setup)},
        .tag = metrics_readers_for};

    pages_load(&scene, config, 0);
    splash_show(&scene, config, 0);
    config_review(config, &scene);
    scene_clear(&scene);
}

static int check(const struct options *options)
{
    struct why why;
    struct config *config = config_load(&options->source, &why);
    struct fonts *fonts = config ? config_open_fonts(config, &why) : NULL;
    int status = fonts ? EXIT_SUCCESS : log_and_return(EX_CONFIG, &why);
    struct buffer text = {0};

    if (fonts) {
        check_pages(config, fonts);
        config_review_users(config);
        if (has_commands(&config->sources, &config->buttons) &&
            command_config_check(&options->source, &why) < 0)
            log_warning("no command will run, and a reload will fail: %s", why.text);
        config_print(config, &text);
        fputs(buffer_text(&text), stdout);
    }
    if (fonts && options->strict && log_warning_count) {
        log_error("--strict allows no warning, and found %u", log_warning_count);
        status = EX_CONFIG;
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
        return log_and_return(EX_CONFIG, &why);
    sigfillset(&all); /* Half a power-down sequence could harm the panel. */
    sigprocmask(SIG_BLOCK, &all, NULL);

    int r = panel_power_off(&config->panel, &why);
    config_free(config);
    return r < 0 ? log_and_return(EXIT_FAILURE, &why) : EXIT_SUCCESS;
}

/* For tests and for work on the layout. docs/architecture.md explains them. */
static void read_debug_variables(void)
{
    const char *steps = getenv("OLEDD_FRAME_STEPS"), *drafts = getenv("OLEDD_LOG_DRAFTS");

    meter_step_limit = steps ? MAX(strtoll(steps, NULL, 10), 0) : 0;
    design_logs_drafts = drafts && streq(drafts, "1");
}

int main(int argc, char **argv)
{
    static int (*const tasks[])(const struct options *) = {
        [TASK_RUN] = run,
        [TASK_CHECK] = check,
        [TASK_PROBE] = run_probe,
        [TASK_SETUP] = exec_setup,
        [TASK_PRODUCTS] = list_products,
        [TASK_POWER_OFF] = power_off,
        [TASK_PREVIEW] = preview_run,
        [TASK_HELP] = print_help,
        [TASK_VERSION] = print_version,
    };
    struct options options = {TASK_RUN};

    read_debug_variables();

    int status = options_parse(&options, argc, argv) ? tasks[options.task](&options) : EXIT_USAGE;

    options_free(&options);
    return fflush(stdout) == 0 ? status : EXIT_FAILURE;
}
