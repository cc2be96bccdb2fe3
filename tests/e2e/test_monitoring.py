"""What monitoring and roll-outs use: status --check and --prometheus, and oledd --check."""
import os
import re
import shutil
import tempfile
from pathlib import Path

import pytest

from ctl import Peer, done, finish, oledctl_fixture, refused, screens, warnings  # noqa: F401
from harness import eventually

SAMPLE = re.compile(r'(oledd_\w+)(\{rule="(?:[^"\\]|\\["\\])*"\})? (\d+)')


def verdict(result):
    line, = result.stdout.decode().splitlines()
    assert result.stderr == b""
    assert line.startswith("OLEDD %s - " % "OK WARNING CRITICAL UNKNOWN".split()[result.returncode])
    return result.returncode, line.partition(" - ")[2]


def check(daemon):
    return verdict(daemon.ctl("status", "--check"))


def metrics(result):
    text, found = result.stdout.decode(), {}
    assert result.returncode == 0 and text.endswith("\n")
    for line in text.splitlines():
        if not line.startswith("# "):
            name, labels, value = SAMPLE.fullmatch(line).groups("")
            assert text.count(f"# TYPE {name} ") == 1 and name + labels not in found
            found[name + labels] = int(value)
    return found


def test_a_dark_panel_is_well(daemon):
    assert check(daemon) == (0, "panel on")
    done(daemon.ctl("power", "off"))
    assert check(daemon) == (0, "panel off")
    found = metrics(daemon.ctl("status", "--prometheus"))
    assert [found[f"oledd_{name}"] for name in ("up", "panel_present", "panel_on")] == [1, 1, 0]


def test_an_absent_panel_is_critical(start, tmp_path):
    daemon = start({"panel.bus": "i2c", "panel.device": tmp_path / "i2c-9"})
    eventually(lambda: check(daemon)[0] == 2)
    assert "i2c-9" in check(daemon)[1]
    assert "absent" in done(daemon.ctl("status"))
    assert metrics(daemon.ctl("status", "--prometheus"))["oledd_panel_present"] == 0


def test_no_daemon(oledctl):
    status, text = verdict(oledctl("status", "--check"))
    assert status == 2 and "no daemon" in text
    assert metrics(oledctl("status", "--prometheus")) == {"oledd_up": 0}
    assert "only one" in refused(oledctl("status", "--check", "--prometheus"), 2)


def test_no_permission(oledctl):
    with tempfile.TemporaryDirectory() as folder:
        os.chmod(folder, 0o755)
        oledctl.program, oledctl.path = shutil.copy(oledctl.program, folder), Path(folder) / "s"
        with oledctl.listen():
            oledctl.path.chmod(0)
            status, text = verdict(oledctl("--socket", oledctl.path, "status", "--check",
                                           user=65534 if os.getuid() == 0 else None))
    assert status == 3 and "no permission" in text


def test_users_text_cannot_break_either_format(oledctl):
    def run(option, **reply):
        with oledctl.listen() as listener:
            client, peer = oledctl.start("status", option), Peer(listener)
            peer.read()
            peer.answer(**{"panel": "on", "rules": ['a"\\\n|é'], "warnings": ["b\n|"], **reply})
            peer.close()
            return finish(client)

    assert verdict(run("--check")) == (1, r'panel on; rule a"\\u000a/é is true; b\u000a/')
    assert verdict(run("--check", ok=False, message="busy")) == (3, "busy")
    assert metrics(run("--prometheus"))[r'oledd_rule_true{rule="a\"\\\\u000a|é"}'] == 1


def test_a_rule_counts_once_it_is_raised_even_if_dismissed(start):
    daemon = start({"alerts.full": "level above 9", "alerts.slow": "level above 5 for 1h"})
    daemon.do("set", values={"level": 7})
    assert re.search(r"^pending +slow$", done(daemon.ctl("status")), re.M)
    assert check(daemon) == (0, "panel on")
    daemon.do("set", values={"level": 10})
    eventually(lambda: "alert-full" in screens(daemon))
    daemon.do("remove", screen="alert-full")
    assert re.search(r"^rules +full$", done(daemon.ctl("status")), re.M)
    assert check(daemon) == (1, "panel on; rule full is true")
    found = metrics(daemon.ctl("status", "--prometheus"))
    assert found["oledd_rules_true"] == found['oledd_rule_true{rule="full"}'] == 1


def test_a_refused_reload_and_a_skipped_page_warn_until_they_are_fixed(start):
    daemon = start({"status.pages": "clock rack"})
    assert "skipping page rack" in check(daemon)[1]
    daemon.configure({"panel.rotate": 45})
    for _ in range(2):
        daemon.reload()
    skipped, reload = warnings(daemon)
    assert "page rack" in skipped and "reload refused" in reload and "rotate" in reload
    assert metrics(daemon.ctl("status", "--prometheus"))["oledd_warnings"] == 2
    daemon.configure({"status.pages": "clock rack"})
    daemon.write("pages/rack.page", "title Rack")
    daemon.reload()
    assert check(daemon) == (0, "panel on")


def test_strict_names_every_warning(daemons):
    daemon = daemons({"status.pages": "overview rakc broken", "alerts.hot": "tmep above 75"})
    daemon.write("pages/broken.page", "titel Rack")
    result = daemon.run("--check", "--strict")
    assert result.returncode == 78 and daemon.run("--check").returncode == 0
    assert all(word in result.stderr for word in ("rakc", "tmep", "titel"))
    assert daemons().run("--check", "--strict").returncode == 0


@pytest.mark.parametrize("file, name, brightness, pages", [
    ("source", None, 99, "cpu"), (".source.conf", None, 99, "cpu"),
    ("source", "10.conf", 50, "cpu"), ("source", "30.conf", 50, "cpu"),
    ("source", "60.conf", 99, "cpu"), ("50.conf", None, 99, "clock"),
    ("source", "/etc/oledd/oledd.conf.d/50.conf", 99, "clock")])
def test_a_drop_in_is_read_in_its_place(daemons, file, name, brightness, pages):
    daemon = daemons()
    daemon.write("oledd.conf.d/20.conf", "[panel]\nbrightness = 20\n[status]\npages = clock")
    daemon.write("oledd.conf.d/50.conf", "[panel]\nbrightness = 50\n[status]\npages = cpu")
    daemon.write(file, "[panel]\nbrightness = 99")
    result = daemon.run("--check", "--drop-in", daemon.folder / file, *["--as", name] * bool(name))
    assert f"brightness = {brightness}\n" in result.stdout and f"pages = {pages}\n" in result.stdout


def test_a_temporary_file_can_fix_a_broken_drop_in(daemons):
    daemon = daemons()
    daemon.write("oledd.conf.d/50.conf", "[values]\nup = nonsense")
    daemon.write("tmp/source", "[values]\nup = run uptime")
    (daemon.folder / "tmp").chmod(0o777)
    words = "--check", "--strict", "--drop-in", daemon.folder / "tmp/source"
    assert daemon.run(*words).returncode == 78
    assert daemon.run(*words, "--as", "50.conf").returncode == 0


@pytest.mark.parametrize("words, status, message", [
    ("--strict", 2, "only with --check"), ("--drop-in x", 2, "only with --check"),
    ("--check --as a.conf", 2, "needs --drop-in"), ("--check --drop-in x --as a.ini", 2, ".conf"),
    ("--check --drop-in x --drop-in y", 2, "once"), ("--check --drop-in /no/x", 78, "/no/x")])
def test_mistaken_options(daemons, words, status, message):
    result = daemons().run(*words.split())
    assert result.returncode == status and message in result.stderr
