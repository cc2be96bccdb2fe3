/* Disk use, with a table of mounts from the fixture and a statvfs of the test's own. */
#include "tests/unit/metrics_fixture.h"

#include <errno.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "proto/base/alloc.h"

#define ROOT "20 1 8:2 / / rw shared:1 - ext4 /dev/sda2 rw\n"
#define BIG "30 20 8:16 / /mnt/big rw - xfs /dev/sdb rw\n"
#define NFS "31 20 0:50 / /mnt/nfs rw - nfs4 nas:/ rw\n"

static sem_t server_back;
static atomic_int hung, calls;

/* The root has 512 MB with some reserved, and any other 20 TB in more than 2^32 blocks. */
int statvfs(const char *restrict path, struct statvfs *restrict fs)
{
    static const struct statvfs small = {.f_bsize = 4096,
                                         .f_frsize = 1024,
                                         .f_blocks = 500000,
                                         .f_bfree = 200000,
                                         .f_bavail = 150000};
    static const struct statvfs big = {.f_bsize = 1 << 20,
                                       .f_frsize = 4000,
                                       .f_blocks = 5000000000,
                                       .f_bfree = 500000000,
                                       .f_bavail = 500000000};

    if (streq(path, "/mnt/nfs")) {
        hung++;
        sem_wait(&server_back);
        hung--;
    }
    if (streq(path, "/mnt/stale")) {
        errno = ESTALE;
        return -1;
    }
    calls += !streq(path, "/");
    *fs = streq(path, "/") ? small : big;
    return 0;
}

static void watch(const char *table, const char *mounts)
{
    put("/proc/self/mountinfo", "%s", table);
    start((struct metrics_config){.interval = QUICK, .mounts = mounts});
    want("disk");
}

static void assert_state(const char *table, const char *mount, const char *expected)
{
    watch(table, mount);
    await(!streq(value("disk_state"), NONE));
    assert_value("disk_state", expected);
    assert_value("disk", streq(expected, "ok") ? "90" : NONE);
}

TEST(sizes_are_right_from_512_mb_to_20_tb)
{
    watch(ROOT BIG, " /  /mnt//big/ ");
    assert_value("disk", "66.7");
    assert_value("disk_used", "307200000");
    assert_value("disk_free", "153600000");
    assert_value("disk_total", "512000000");
    assert_value("disk_mount", "/");

    await_value("disk2_state", "ok");
    assert_value("disk2", "90");
    assert_value("disk2_used", "18000000000000");
    assert_value("disk2_free", "2000000000000");
    assert_value("disk2_total", "20000000000000");
    assert_value("disk2_mount", "/mnt/big");
    assert_value("disk_max", "90");
    assert_value("disk3", ABSENT);
}

TEST(there_are_eight_disks_at_most)
{
    watch(ROOT BIG, "/a /b /c /d /e /f /g / /mnt/big");
    await_value("disk_max", "66.7");
    assert_value("disk8_mount", "/");
}

TEST(a_disk_may_be_mounted_and_unmounted)
{
    assert_state(ROOT, "/mnt/big", "unmounted");
    assert_value("disk_total", NONE);
    assert_value("disk_max", NONE);
    put("/proc/self/mountinfo", ROOT BIG);
    await_value("disk", "90");
    put("/proc/self/mountinfo", ROOT);
    await_value("disk_state", "unmounted");
    assert_value("disk_used", NONE);
}

TEST(what_is_not_mounted_is_not_touched)
{
    static const struct {
        const char *table, *mount;
    } cases[] = {
        {ROOT BIG, "/mnt/bigger"},
        {ROOT BIG, "/mnt/big/folder"},
        /* What a sandbox makes of plain folders. */
        {ROOT "40 20 8:2 /home /home ro - ext4 /dev/sda2 rw\n", "/home"},
        {ROOT "40 20 8:2 /var/tmp/private/tmp /var/tmp rw - ext4 /dev/sda2 rw\n", "/var/tmp"},
        {ROOT "40 20 0:22 /systemd/inaccessible/dir /home ro - tmpfs tmpfs rw\n", "/home"},
        {ROOT "40 20 0:40 / /mnt/auto rw - autofs systemd-1 rw,direct\n", "/mnt/auto"},
        /* Hidden by a later mount above it. */
        {ROOT BIG "40 20 0:41 / /mnt rw - tmpfs tmpfs rw\n", "/mnt/big"},
    };

    calls = 0;
    for (size_t i = 0; i < COUNT(cases); i++)
        assert_state(cases[i].table, cases[i].mount, "unmounted");
    assert_int_equal(calls, 0);
}

TEST(real_mounts_are_seen_through_what_surrounds_them)
{
    static const struct {
        const char *table, *mount;
    } cases[] = {
        {BIG ROOT, "/mnt/big"},
        {BIG, "/mnt/big"}, /* In a chroot. */
        {ROOT BIG "40 30 8:16 / /mnt/big ro - xfs /dev/sdb rw\n", "/mnt/big"},
        {ROOT BIG "40 20 8:16 /media /srv/media rw - xfs /dev/sdb rw\n", "/srv/media"},
        {ROOT "40 20 8:2 /home /home ro - ext4 /dev/sda2 rw\n"
              "41 40 8:16 / /home/pi/usb ro - xfs /dev/sdb rw\n",
         "/home/pi/usb"},
        {ROOT "40 20 0:40 / /mnt/auto rw - autofs systemd-1 rw,direct\n"
              "41 40 8:16 / /mnt/auto rw - xfs /dev/sdb rw\n",
         "/mnt/auto"},
        {"20 1 0:30 /@ / rw - btrfs /dev/sda2 rw,subvol=/@\n"
         "21 20 0:30 /@home /home rw - btrfs /dev/sda2 rw,subvol=/@home\n",
         "/home"},
        {ROOT "40 20 8:16 / /mnt/a\\134b rw - xfs /dev/sdb rw\n", "/mnt/a\\b"},
    };

    for (size_t i = 0; i < COUNT(cases); i++)
        assert_state(cases[i].table, cases[i].mount, "ok");
}

TEST(a_link_to_a_mount_is_followed)
{
    assert_int_equal(symlink("/dev", in_tree("/link")), 0);
    char *link = xstrdup(in_tree("/link"));
    assert_state(ROOT "40 20 8:16 / /dev rw - xfs /dev/sdb rw\n", link, "ok");
    free(link);
}

TEST(errors_are_told_apart_from_absence)
{
    assert_state(ROOT "40 20 0:50 / /mnt/stale rw - nfs nas:/ rw\n", "/mnt/stale", "unreadable");
    erase("/proc/self/mountinfo");
    start((struct metrics_config){.interval = QUICK, .mounts = "/mnt/big"});
    want("disk");
    await_value("disk_state", "unreadable");
}

TEST(a_hung_mount_stops_nothing_and_recovers)
{
    watch(ROOT BIG NFS, "/mnt/nfs /mnt/big");
    await_value("disk_state", "no answer");
    await(hung && beats("disk2") > 3);
    assert_value("disk", NONE);
    await_value("disk_max", "90");

    for (int i = 0; i < 5; i++) {
        want("");
        want("disk");
        read_all();
    }
    assert_int_equal(hung, 1);

    want("");
    sem_post(&server_back);
    await_value("disk_state", "ok");
}

TEST(a_hung_mount_holds_up_neither_a_request_nor_the_end)
{
    put("/proc/self/mountinfo", ROOT NFS);
    start((struct metrics_config){.interval = NO_BEATS, .mounts = "/mnt/nfs /"});
    read_all();
    assert_value("disk_state", "no answer");
    assert_value("disk_max", "66.7");
    await(hung);
    stop();

    int published = fixture.published;
    sem_post(&server_back);
    await_threads();
    assert_int_equal(fixture.published, published);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FIXTURE_TEST(sizes_are_right_from_512_mb_to_20_tb),
        FIXTURE_TEST(there_are_eight_disks_at_most),
        FIXTURE_TEST(a_disk_may_be_mounted_and_unmounted),
        FIXTURE_TEST(what_is_not_mounted_is_not_touched),
        FIXTURE_TEST(real_mounts_are_seen_through_what_surrounds_them),
        FIXTURE_TEST(a_link_to_a_mount_is_followed),
        FIXTURE_TEST(errors_are_told_apart_from_absence),
        FIXTURE_TEST(a_hung_mount_stops_nothing_and_recovers),
        FIXTURE_TEST(a_hung_mount_holds_up_neither_a_request_nor_the_end),
    };

    sem_init(&server_back, 0, 0);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
