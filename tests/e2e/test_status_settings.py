"""The keys of [status] that shape the metrics: how they are read, checked and reloaded."""
import os
import re
import subprocess
import time
from pathlib import Path

import pytest

from harness import SAVED_AS, eventually, formatted

HEAD = "[panel]\nmodel = ssd1306-128x64\nbus = sim\n[status]\n"
LOCALES = {"de_DE.UTF-8": ("de_DE", "UTF-8"), "ru_RU": ("ru_RU", "KOI8-R"),
           "ja_JP": ("ja_JP", "EUC-JP")}
WEEKDAYS = {"de": "Montag Dienstag Mittwoch Donnerstag Freitag Samstag Sonntag",
            "ru": "Понедельник Вторник Среда Четверг Пятница Суббота Воскресенье",
            "ja": "月曜日 火曜日 水曜日 木曜日 金曜日 土曜日 日曜日",
            "en": "Monday Tuesday Wednesday Thursday Friday Saturday Sunday"}


@pytest.fixture(scope="module")
def locales(tmp_path_factory):
    """An environment in which these few are installed."""
    folder = tmp_path_factory.mktemp("locales")
    for name, (source, charset) in LOCALES.items():
        subprocess.run(["localedef", "-i", source, "-f", charset, folder / name], check=True)
    # glibc never frees its copy of LOCPATH.
    (folder / "leaks").write_text("leak:argz_add_sep\nleak:argz_create_sep\n")
    return {"LOCPATH": str(folder), "TZ": "UTC0", "LSAN_OPTIONS": f"suppressions={folder}/leaks"}


def checked(daemon, lines):
    daemon.write("oledd.conf", HEAD + lines)
    return daemon.run("--check")


def values(daemon):
    return daemon.do("values")["values"]


@pytest.mark.parametrize("line, printed", [
    ("name = Büro 2", 'name = "Büro 2"'),
    ("interface = br-lan", "interface = br-lan"),
    ("interface = Auto", "interface = auto"),
    ("clock = 12H", "clock = 12h"),
    ("clock = 24", "clock = 24h"),
    ("locale = en_AU", "locale = en_AU"),
    ("mounts = AUTO", "mounts = auto"),
    ('mounts = "auto"', "mounts = auto"),
    ('mounts = ""', "mounts = /"),
    ("mounts = /, /srv", "mounts = / /srv"),
    ('mounts = "/ /srv"', "mounts = / /srv"),
    ('mounts = "/mnt/My Disk"', 'mounts = "/mnt/My Disk"'),
    ("mounts = “/mnt/Bob's #2” '/a,b'", 'mounts = "/mnt/Bob\'s #2" "/a,b"'),
    ('mounts = "/mnt/a /b",', 'mounts = "/mnt/a /b",'),
    ('mounts = auto, "/mnt/a b" AS "My photos"', 'mounts = auto "/mnt/a b" as "My photos"'),
    ("mounts = " + " ".join(f"/d{n}" for n in range(32)), "/d30 /d31"),
])
def test_check_prints_what_reads_back(daemons, line, printed):
    daemon = daemons()
    first = checked(daemon, line)
    assert first.returncode == 0 and printed + "\n" in first.stdout, first.stderr
    daemon.write("oledd.conf", first.stdout)
    assert daemon.run("--check").stdout == first.stdout


@pytest.mark.parametrize("line, words", [
    ("name = " + "x" * 65, "up to 64 characters"),
    ("name = a\x1b[2Jb", "control character"),
    ("interface = eth0 eth1", "one network interface"),
    ("interface = " + "e" * 16, "one network interface"),
    ("clock = 13h", "24h, 12h"),
    ("locale = xx_YY", "no such locale is installed"),
    ("locale = /usr/lib/locale/C.utf8", "no such locale is installed"),
    ("mounts = /mnt/My Disk", '"/mnt/My Disk"'),
    ("mounts = none", "auto or mount points"),
    ("mounts = ,", "auto or mount points"),
    ("mounts = /srv as", "takes a label"),
    ("mounts = " + " ".join(f"/d{n}" for n in range(33)), "up to 32"),
])
def test_a_bad_value_is_explained(daemons, line, words):
    done = checked(daemons(), line)
    assert done.returncode == 78 and "oledd.conf:5" in done.stderr and words in done.stderr


def test_files_as_people_save_them(daemons):
    daemon, lines = daemons(), 'name = Büro\nmounts = "/mnt/Fotos für mich" as Fotos\n'
    expected = checked(daemon, lines).stdout
    assert "Fotos für mich" in expected
    for name, save in SAVED_AS.items():
        daemon.write("oledd.conf", save(HEAD + lines))
        assert daemon.run("--check").stdout == expected, name


def test_each_key_reloads(daemon):
    before = values(daemon)
    assert before["name"] == before["hostname"] and before["ampm"] is None
    for key, setting, name, wanted in [
            ("name", "Attic", "name", "Attic"), ("clock", "12h", "ampm", "[AP]M"),
            ("interface", "lo", "iface", "lo"), ("mounts", "/ as Card", "disk_label", "Card")]:
        daemon.configure({f"status.{key}": setting})
        assert "reloaded" in daemon.reload()
        assert re.fullmatch(wanted, values(daemon)[name])


def test_a_link_that_is_not_there_is_told_of(start):
    daemon = start({"status.interface": "nosuch0"})
    daemon.draw(formatted("{ip}"))
    eventually(lambda: b"no network interface called nosuch0" in daemon.ctl("status").stdout)
    daemon.configure({})
    daemon.reload()
    assert b"nosuch0" not in daemon.ctl("status").stdout


@pytest.mark.parametrize("setting, language, day", [
    ("de_DE.UTF-8", "de", r"\d+ \w+"), ("de_DE", "de", r"\d+ \w+"), ("DE-de", "de", r"\d+ \w+"),
    ("de", "de", r"\d+ \w+"), ("system", "de", r"\d+ \w+"), ("ru_RU", "ru", r"\d+ [а-я]+"),
    ("ja", "ja", r"\d+月\d+日"), ("en_GB", "en", r"\d+ [A-Z][a-z]+"),
])
@pytest.mark.thorough
def test_days_and_months_follow_the_locale(start, locales, setting, language, day):
    daemon = start({"status.clock": "12h"}, env={**locales, "LC_ALL": "de_DE.UTF-8"})
    assert values(daemon)["weekday_long"] in WEEKDAYS["en"].split()
    daemon.configure({"status.clock": "12h", "status.locale": setting})
    assert "reloaded" in daemon.reload()

    seen = values(daemon)
    weekday = time.strptime(seen["date"], "%Y-%m-%d").tm_wday
    assert seen["weekday_long"] == WEEKDAYS[language].split()[weekday]
    assert re.fullmatch(day, seen["day_long"]) and seen["ampm"]


def test_a_kernel_file_is_held_only_while_it_is_shown(start):
    def held():
        links = Path(f"/proc/{daemon.process.pid}/fd").iterdir()
        return [link for link in links if os.path.realpath(link) == "/proc/stat"]
    daemon = start()
    daemon.draw(formatted("{cpu}"))
    eventually(lambda: len(held()) == 1)
    daemon.do("remove")
    eventually(lambda: not held())
