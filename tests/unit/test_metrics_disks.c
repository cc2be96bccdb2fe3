/* Disk use, with a table of mounts from the fixture and a statvfs of the test's own. */
#include "tests/unit/metrics_fixture.h"

#include <errno.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "daemon/metrics/sysfile.h"
#include "proto/base/alloc.h"
#include "proto/base/buffer.h"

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
    if (streq(path, "/mnt/theirs")) {
        *fs = (struct statvfs){0};
        return 0;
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
    watch(ROOT BIG, "/\n/mnt//big/");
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
        {ROOT "40 20 8:16 / /mnt/My\\040Disk rw - xfs /dev/sdb rw\n", "/mnt/My Disk"},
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
    assert_state(ROOT "40 20 0:50 / /mnt/theirs rw - fuse.sshfs a: rw\n", "/mnt/theirs",
                 "unreadable");
    erase("/proc/self/mountinfo");
    start((struct metrics_config){.interval = QUICK, .mounts = "/mnt/big"});
    want("disk");
    await_value("disk_state", "unreadable");
}

TEST(a_hung_mount_stops_nothing_and_recovers)
{
    watch(ROOT BIG NFS, "/mnt/nfs\n/mnt/big");
    await_value("disk_state", "no answer");
    await(hung && ticks("disk2") > 3);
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
    start((struct metrics_config){.interval = NO_TICKS, .mounts = "/mnt/nfs\n/"});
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

/* One part of each disk in the list, with commas between. */
static const char *each_disk(const char *suffix)
{
    static struct buffer all;
    char *list = xstrdup(value("disks")), *rest = list;

    buffer_free(&all);
    for (const char *disk; *(disk = scan_word(&rest));) {
        char *name = xasprintf("%s%s", disk, suffix);

        buffer_add_listed(&all, value(name));
        free(name);
    }
    free(list);
    return buffer_text(&all);
}

TEST(auto_has_each_real_file_system_once)
{
    watch(ROOT "21 20 0:5 / /proc rw - proc proc rw\n"
               "22 20 0:6 / /run rw - tmpfs tmpfs rw\n"
               "23 20 8:1 / /boot/firmware rw - vfat /dev/sda1 rw\n"
               "24 20 8:2 /home /home ro - ext4 /dev/sda2 rw\n"
               "25 20 8:16 /media /export rw - xfs /dev/sdb rw\n" BIG
               "32 20 7:0 / /snap/core/1 ro - squashfs /dev/loop0 ro\n"
               "33 20 254:1 / /var/log rw - ext4 /dev/zram1 rw\n"
               "34 20 0:40 / /var/lib/docker/overlay2/a/merged rw - overlay overlay rw\n"
               "35 20 0:41 /@data /srv/data rw - btrfs /dev/sdc rw,subvol=/@data\n"
               "36 20 0:41 /@backups /srv/backups rw - btrfs /dev/sdc rw,subvol=/@backups\n"
               "37 20 0:42 / /srv/pool rw - fuse.mergerfs a:b rw\n"
               "38 20 0:43 / /mnt/idle rw - autofs systemd-1 rw,timeout=60\n"
               "39 20 8:48 / /old/disk rw - ext4 /dev/sdd rw\n"
               "40 20 0:44 / /old rw - tmpfs tmpfs rw\n"
               "41 20 0:45 / /mnt/share rw - cifs //nas/share rw\n",
          "auto");
    assert_value("disks", "disk disk2 disk3 disk4 disk5 disk6");
    assert_string_equal(each_disk("_mount"),
                        "/, /mnt/big, /mnt/share, /srv/data, /srv/pool, /boot/firmware");
    await(streq(each_disk(""), "66.7, 90, 90, 90, 90, 90"));
}

TEST(a_disk_is_named_after_its_own_mount_and_not_a_bind_mount)
{
    watch(ROOT BIG "40 20 8:16 / /nfs rw - xfs /dev/sdb rw\n"
                   "41 20 8:16 /a /b rw - xfs /dev/sdb rw\n",
          "auto");
    assert_string_equal(each_disk("_mount"), "/, /mnt/big");
    assert_string_equal(each_disk("_label"), "System, big");
}

TEST(auto_follows_mounts_and_gives_a_hung_one_no_second_thread)
{
    watch(ROOT NFS, "auto");
    await(hung);
    put("/proc/self/mountinfo", ROOT NFS BIG);
    await_value("disk3_state", "no answer");
    assert_string_equal(each_disk("_mount"), "/, /mnt/big, /mnt/nfs");
    await_value("disk2", "90");
    assert_int_equal(hung, 1);

    put("/proc/self/mountinfo", ROOT);
    await_value("disks", "disk");
    sem_post(&server_back);
    assert_value("disk2", ABSENT);
    assert_value("disk3_label", ABSENT);
    assert_value("disk_max", "66.7");
}

TEST(auto_stands_for_what_is_not_named)
{
    watch(ROOT BIG "40 20 8:32 / /srv rw - xfs /dev/sdc rw\n", "/srv\tMedia\nauto\n/mnt/usb");
    assert_string_equal(each_disk("_mount"), "/srv, /, /mnt/big, /mnt/usb");
    assert_string_equal(each_disk("_label"), "Media, System, big, usb");
    watch(BIG, "auto"); /* In a chroot. */
    assert_string_equal(each_disk("_mount"), "/, /mnt/big");
}

TEST(there_are_32_disks_at_most)
{
    struct buffer table = {0};

    buffer_add_text(&table, ROOT);
    for (int i = 40; i > 0; i--)
        buffer_printf(&table, "%d 20 9:%d / /mnt/d%d rw - xfs /dev/md%d rw\n", 100 + i, i, i, i);
    watch(table.data, "auto");
    buffer_free(&table);
    await_value("disk32", "90");
    assert_value("disk32_mount", "/mnt/d31");
    assert_value("disk33", ABSENT);
}

TEST(a_zfs_pool_is_the_sum_of_its_datasets)
{
    watch(ROOT "40 20 0:61 / /srv/media rw - zfs tank/media rw\n"
               "41 20 0:60 / /tank rw - zfs tank rw\n"
               "42 20 0:61 / /export/media rw - zfs tank/media rw\n"
               "43 40 0:62 / /srv/media/.zfs/snapshot/a ro - zfs tank/media@a ro\n"
               "44 20 0:63 / /z rw - zfs tank2/home rw\n",
          "auto");
    assert_string_equal(each_disk("_label"), "System, tank, tank2");
    await(streq(each_disk("_used"), "307200000, 36000000000000, 18000000000000"));
    assert_value("disk2_total", "38000000000000");
}

TEST(a_label_is_the_file_systems_own_unless_it_has_a_twin)
{
    put_link("/sys/dev/block/8:16", "../../block/sdb");
    put_link("/dev/disk/by-label/Fotos\\x20für\\x2fmich", "../../sdb");
    put_link("/dev/mapper/vault", "../dm-0");
    put_link("/dev/disk/by-label/Vault", "../../dm-0");
    put_link("/dev/disk/by-label/rootfs", "../../sda2");
    put_link("/dev/disk/by-label/pool", "../../sdc");
    put("/sys/fs/btrfs/1234/devices/sdd", "\n");
    put("/sys/fs/btrfs/1234/label", "pool\n");
    put("/sys/fs/btrfs/5678/devices/sde", "\n");
    put("/sys/fs/btrfs/5678/label", "Archive\n");
    watch(ROOT BIG "40 20 0:41 / /p rw - btrfs /dev/mapper/vault rw\n"
                   "41 20 0:42 / /q rw - btrfs /dev/sdc rw\n"
                   "42 20 0:43 / /r rw - btrfs /dev/sdd rw\n"
                   "43 20 0:44 / /s rw - btrfs /dev/sde rw\n",
          "auto");
    assert_string_equal(each_disk("_label"), "System, Fotos für/mich, Vault, q, r, Archive");
}

#define OMV "/srv/dev-disk-by-uuid-"

TEST(a_label_is_otherwise_the_part_of_the_path_that_differs)
{
    static const struct {
        const char *mounts, *labels;
    } cases[] = {
        {"/mnt/disk1\n/mnt/disk2\n/home", "disk1, disk2, home"},
        {"/mnt/usb-1\n/mnt/usb-2", "usb-1, usb-2"},
        {"/mnt/a/data\n/mnt/b/data", "a/data, b/data"},
        {"/data\n/mnt/data", "data, mnt/data"},
        {OMV "1b2c3d4e-0000-4000-8000-123456789abc\n" OMV "1b9f0a11-0000-4000-8000-123456789abc",
         "1b2c3d4e, 1b9f0a11"},
        {"/\n" OMV "1b2c3d4e-0000-4000-8000-123456789abc", "System, 1b2c3d4e"},
        {OMV "5A3C-91F0\n/srv/dev-disk-by-label-Photos", "5A3C-91F0, Photos"},
        {"/mnt/ata-WDC_WD40EFRX_WCC1\n/mnt/ata-WDC_WD40EFRX_WCC2", "WCC1, WCC2"},
    };

    for (size_t i = 0; i < COUNT(cases); i++) {
        watch(ROOT, cases[i].mounts);
        assert_string_equal(each_disk("_label"), cases[i].labels);
    }
}

TEST(an_automount_is_left_alone_unless_it_never_expires)
{
    static const char *const tables[] = {
        ROOT "40 20 0:40 / /mnt/auto rw - autofs systemd-1 rw,fd=5,timeout=600,direct\n"
             "41 40 8:16 / /mnt/auto rw - xfs /dev/sdb rw\n",
        ROOT "40 20 0:40 / /mnt rw - autofs /etc/auto.misc rw,fd=5,timeout=300,indirect\n"
             "41 40 8:16 / /mnt/auto rw - xfs /dev/sdb rw\n",
        ROOT "40 20 0:40 / /mnt/auto rw - autofs systemd-1 rw,fd=5,timeout=0,direct\n"
             "41 40 8:16 / /mnt/auto rw - xfs /dev/sdb rw\n",
    };

    for (size_t i = 0; i < COUNT(tables); i++) {
        int before = ticks("disk");

        calls = 0;
        watch(tables[i], "/mnt/auto");
        await(ticks("disk") > before + 3);
        read_all();
        await_value("disk", "90");
        assert_true(strstr(tables[i], "timeout=0") ? calls > 1 : calls == 1);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FIXTURE_TEST(sizes_are_right_from_512_mb_to_20_tb),
        FIXTURE_TEST(a_disk_may_be_mounted_and_unmounted),
        FIXTURE_TEST(what_is_not_mounted_is_not_touched),
        FIXTURE_TEST(real_mounts_are_seen_through_what_surrounds_them),
        FIXTURE_TEST(a_link_to_a_mount_is_followed),
        FIXTURE_TEST(errors_are_told_apart_from_absence),
        FIXTURE_TEST(a_hung_mount_stops_nothing_and_recovers),
        FIXTURE_TEST(a_hung_mount_holds_up_neither_a_request_nor_the_end),
        FIXTURE_TEST(auto_has_each_real_file_system_once),
        FIXTURE_TEST(a_disk_is_named_after_its_own_mount_and_not_a_bind_mount),
        FIXTURE_TEST(auto_follows_mounts_and_gives_a_hung_one_no_second_thread),
        FIXTURE_TEST(auto_stands_for_what_is_not_named),
        FIXTURE_TEST(there_are_32_disks_at_most),
        FIXTURE_TEST(a_zfs_pool_is_the_sum_of_its_datasets),
        FIXTURE_TEST(a_label_is_the_file_systems_own_unless_it_has_a_twin),
        FIXTURE_TEST(a_label_is_otherwise_the_part_of_the_path_that_differs),
        FIXTURE_TEST(an_automount_is_left_alone_unless_it_never_expires),
    };

    sem_init(&server_back, 0, 0);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
