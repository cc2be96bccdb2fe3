"""Values from files."""
import os
import subprocess

import pytest

from agent import as_root, reason, value
from ctl import done
from harness import SAVED_AS, eventually, formatted, same, text


def replace(daemon, name, content):
    daemon.write("draft", content)
    os.rename(daemon.folder / "draft", daemon.folder / name)


def reading(daemons, files, clauses=""):
    daemon = daemons({f"values.{name}": f"file {name} {clauses}" for name in files})
    for name, content in files.items():
        daemon.write(name, content)
    return daemon.start()


def test_a_value_is_the_first_line_trimmed(daemons):
    cases = {
        "number": ("  -21.5 \nmore\n", -21.5), "words": ("\tup  2 days\r\n", "up  2 days"),
        "version": ("1.10\n", "1.10"), "serial": ("12345678901234567890", "12345678901234567890"),
        "infinite": ("inf", "inf"), "tree": (b"Raspberry Pi 4\0", "Raspberry Pi 4"),
        "colour": ("\x1b[31mred\x1b[0m", "red"), "format": ("{cpu} %s%n", "{cpu} %s%n"),
        "longest": ("x" * 4096, "x" * 4096), "big": ("7\n" + "x" * 3_000_000, 7),
        **{f"saved{n}": (save("21 °C\nx\n"), "21 °C") for n, save in enumerate(SAVED_AS.values())},
    }
    daemon = reading(daemons, {name: content for name, (content, _) in cases.items()})
    eventually(lambda: set(cases) <= set(daemon.do("values")["values"]))
    values = daemon.do("values")["values"]
    assert {name: values[name] for name in cases} == {name: cases[name][1] for name in cases}


def test_scaling(daemons):
    daemon = reading(daemons, {"room": "23125\n", "comma": "1,5 V", "word": "YES"}, "scale 0.001")
    assert eventually(lambda: value(daemon, "room")) == 23.125
    assert eventually(lambda: value(daemon, "comma")) == 0.0015
    assert "the first line is text: YES" in eventually(lambda: reason(daemon, "word"))


def test_it_follows_the_file_at_the_interval_and_says_once_why_it_is_missing(start):
    daemon = start({"values.room": "file t", "status.interval": "20ms"})
    expected = daemon.draw(text("21"))
    daemon.draw(formatted("{room}"))
    assert f"{daemon.folder}/t: No such file" in eventually(lambda: reason(daemon, "room"))
    assert "value room is missing" in done(daemon.ctl("status"))
    replace(daemon, "t", "21\n")
    eventually(lambda: same(daemon.shot(), expected))
    assert not reason(daemon, "room") and daemon.log().count("is missing") == 1
    replace(daemon, "t", "\n21\n")
    assert "empty" in eventually(lambda: reason(daemon, "room"))
    assert value(daemon, "room") is None


def test_odd_files_hold_nothing_up(daemons):
    wanted = {"fifo": "empty", "folder": "Is a directory", "zero": "empty", "long": "4096 bytes"}
    daemon = daemons({f"values.{name}": f"file {name}" for name in wanted})
    os.mkfifo(daemon.folder / "fifo")
    os.mkdir(daemon.folder / "folder")
    os.symlink("/dev/zero", daemon.folder / "zero")
    daemon.write("long", "x" * 4097)
    daemon.start()
    for name, words in wanted.items():
        assert words in eventually(lambda: reason(daemon, name))


def test_it_hides_a_metric_and_raises_alerts(daemons):
    daemon = daemons({"values.uptime": "file t", "alerts.low": "uptime below -4"})
    daemon.write("t", "-5")
    daemon.start()
    eventually(lambda: daemon.do("status")["screen"] == "alert-low")
    assert done(daemon.ctl("values")).count("\nuptime ") == 1 and value(daemon, "uptime") == -5


def test_a_reload_adds_changes_and_removes(daemons):
    daemon = reading(daemons, {"a": "1", "b": "2"}, "every 1h")
    eventually(lambda: value(daemon, "b"))
    daemon.configure({"values.a": "file b every 1h", "values.c": "file none"})
    daemon.reload()
    eventually(lambda: value(daemon, "a") == 2 and reason(daemon, "c"))
    assert "b" not in daemon.do("values")["values"]
    daemon.configure({})
    daemon.reload()
    assert daemon.do("status")["warnings"] == []


@as_root
def test_it_says_when_the_sandbox_hides_the_file(start, tmp_path):
    if subprocess.run(["unshare", "--mount", "true"], capture_output=True).returncode:
        pytest.skip("no mount namespaces here")
    private = tmp_path / "systemd-private-0"
    private.mkdir()
    wrapper = ["unshare", "--mount", "sh", "-c", 'mount --bind "$0" /var/tmp; exec "$@"', private]
    daemon = start({"values.a": "file /var/tmp/t", "values.b": "file /no/t"}, wrapper=wrapper)
    assert "sandbox hides it" in eventually(lambda: reason(daemon, "a"))
    assert "No such file" in eventually(lambda: reason(daemon, "b"))
