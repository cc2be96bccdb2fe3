/* Units, with the test playing both the system bus and systemd. */
#include "tests/unit/metrics_fixture.h"

#include <stdio.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <systemd/sd-bus.h>
#include <unistd.h>

#include "daemon/base/notice.h"
#include "proto/base/alloc.h"

static struct server {
    int listener;
    sd_bus *bus;
    struct event *tick;
    int connections;
    enum { ANSWERS, REFUSES, IGNORES } manner;
    uint32_t failed;
    const char *nginx; /* Its state. */
} server;

static int list_unit(sd_bus_message *call)
{
    const char *name, *load = "loaded", *state = "inactive";

    assert_true(sd_bus_message_read(call, "as", 1, &name) > 0);
    if (strchr(name, '*')) /* No name for a unit. */
        return sd_bus_reply_method_return(call, "a(ssssssouso)", 0);
    if (streq(name, "nginx.service"))
        state = server.nginx;
    else if (streq(name, "backup.timer") || streq(name, "php8.2-fpm.service"))
        state = "active";
    else
        load = "not-found";
    return sd_bus_reply_method_return(call, "a(ssssssouso)", 1, name, "", load, state, "", "", "/",
                                      0, "", "/");
}

static int on_call(sd_bus_message *call, UNUSED void *context, UNUSED sd_bus_error *error)
{
    const char *interface, *property;

    if (sd_bus_message_is_method_call(call, "org.freedesktop.DBus", "Hello"))
        return sd_bus_reply_method_return(call, "s", ":1.7");
    if (sd_bus_message_is_method_call(call, "org.freedesktop.systemd1.Manager", "ListUnitsByNames"))
        return list_unit(call);
    if (!sd_bus_message_is_method_call(call, "org.freedesktop.DBus.Properties", "Get"))
        return 0;
    assert_true(sd_bus_message_read(call, "ss", &interface, &property) > 0);
    assert_string_equal(sd_bus_message_get_destination(call), "org.freedesktop.systemd1");
    assert_string_equal(sd_bus_message_get_path(call), "/org/freedesktop/systemd1");
    assert_string_equal(interface, "org.freedesktop.systemd1.Manager");
    assert_string_equal(property, "NFailedUnits");
    if (server.manner == REFUSES)
        return sd_bus_reply_method_errorf(call, SD_BUS_ERROR_SERVICE_UNKNOWN, "not here");
    return server.manner == IGNORES ? 1 : sd_bus_reply_method_return(call, "v", "u", server.failed);
}

static void hang_up(void)
{
    sd_bus_close(server.bus);
    server.bus = sd_bus_unref(server.bus);
}

static void adopt(int fd)
{
    hang_up();
    assert_true(sd_bus_new(&server.bus) >= 0);
    sd_bus_set_fd(server.bus, fd, fd);
    sd_bus_set_server(server.bus, true, (sd_id128_t){.bytes = {1}});
    sd_bus_set_anonymous(server.bus, true);
    sd_bus_add_filter(server.bus, NULL, on_call, NULL);
    assert_true(sd_bus_start(server.bus) >= 0);
    server.connections++;
}

static void on_tick(UNUSED evutil_socket_t unused, UNUSED short what, UNUSED void *context)
{
    int r = 0, fd = accept4(server.listener, NULL, NULL, SOCK_NONBLOCK);

    if (fd >= 0)
        adopt(fd);
    while (server.bus && (r = sd_bus_process(server.bus, NULL)) > 0)
        continue;
    if (r < 0)
        hang_up();
}

static void serve(uint32_t failed)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    struct timeval period = clock_timeval(MILLISECOND);

    server = (struct server){
        .listener = socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0),
        .tick = must(event_new(fixture.loop, -1, EV_PERSIST, on_tick, NULL)),
        .failed = failed,
        .nginx = "active",
    };
    snprintf(address.sun_path, sizeof address.sun_path, "%s", in_tree("/bus"));
    assert_int_equal(bind(server.listener, (struct sockaddr *)&address, sizeof address), 0);
    assert_int_equal(listen(server.listener, 8), 0);
    event_add(server.tick, &period);
}

static void stop_serving(void)
{
    hang_up();
    event_free(server.tick);
    close(server.listener);
    erase("/bus");
}

static void watch(const char *names)
{
    start((struct metrics_config){.interval = QUICK});
    want(names);
}

TEST(one_connection_lasts_while_it_is_wanted)
{
    serve(2);
    watch("uptime");
    await(ticks("uptime") > 10);
    assert_int_equal(server.connections, 0);

    want("failed_units");
    await_value("failed_units", "2");
    server.failed = 0;
    await_value("failed_units", "0");
    assert_int_equal(server.connections, 1);

    want("");
    await(!server.bus);
    stop_serving();
}

TEST(a_request_connects_for_itself)
{
    serve(3);
    watch("");
    await((read_all(), streq(value("failed_units"), "3")));
    await(!server.bus);
    stop_serving();
}

TEST(the_bus_may_come_late_and_restart)
{
    watch("failed_units");
    assert_value("failed_units", NONE);
    serve(1);
    await_value("failed_units", "1");
    stop_serving();
    await_value("failed_units", NONE);
    serve(4);
    await_value("failed_units", "4");
    stop_serving();
}

TEST(a_bus_without_systemd_gives_none)
{
    serve(1);
    watch("failed_units");
    await_value("failed_units", "1");
    server.manner = REFUSES;
    await_value("failed_units", NONE);
    assert_int_equal(server.connections, 1);
    stop_serving();
}

TEST(a_silent_systemd_holds_up_nothing)
{
    serve(1);
    watch("failed_units uptime");
    await_value("failed_units", "1");
    server.manner = IGNORES;
    read_all();
    await_value("failed_units", NONE);
    assert_true(ticks("uptime") > 5);
    server.manner = ANSWERS;
    await_value("failed_units", "1");
    stop_serving();
}

TEST(a_unit_has_a_state_while_it_is_named)
{
    serve(0);
    watch("unit.nginx unit.backup.timer unit.php8.2-fpm unit.nginx");
    await_value("unit.nginx", "active");
    await_value("unit.backup.timer", "active");
    await_value("unit.php8.2-fpm", "active");
    server.nginx = "failed";
    await_value("unit.nginx", "failed");

    want("unit.nginx.service");
    await_value("unit.nginx.service", "failed");
    assert_value("unit.nginx", ABSENT);
    assert_null(notice_at(0));
    stop_serving();
    await_value("unit.nginx.service", NONE);
}

TEST(an_unknown_unit_is_told_of_and_harms_no_other)
{
    serve(0);
    watch("unit.ngnix unit.* unit.nginx");
    await_value("unit.nginx", "active");
    assert_value("unit.ngnix", "inactive");
    assert_value("unit.*", NONE);
    assert_string_equal(notice_at(0), "unit.ngnix: systemd has no such unit");
    want("unit.nginx");
    await(!notice_at(0));
    stop_serving();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FIXTURE_TEST(one_connection_lasts_while_it_is_wanted),
        FIXTURE_TEST(a_request_connects_for_itself),
        FIXTURE_TEST(the_bus_may_come_late_and_restart),
        FIXTURE_TEST(a_bus_without_systemd_gives_none),
        FIXTURE_TEST(a_silent_systemd_holds_up_nothing),
        FIXTURE_TEST(a_unit_has_a_state_while_it_is_named),
        FIXTURE_TEST(an_unknown_unit_is_told_of_and_harms_no_other),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
