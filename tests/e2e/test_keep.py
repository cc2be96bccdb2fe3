"""What is kept across a reboot."""
import json
import random
import resource
import shutil
import threading
import time

import pytest

from ctl import done, refused, screens, shown, warnings
from harness import ROOT, Client, assert_golden, eventually, formatted, same, text
from state import EVERY_KIND, cut_power, graphs, limit_files, saved


@pytest.fixture
def kept(tmp_path):
    return tmp_path / "oledd.kept"


@pytest.fixture
def keeping(daemons, tmp_path):
    """Has a state directory, and is not started yet."""
    return daemons(env={"STATE_DIRECTORY": str(tmp_path)})


def look(daemon):
    status = daemon.do("status")
    return status["brightness"], status["invert"]


def values(daemon, *names):
    return [daemon.do("values")["values"].get(name) for name in names]


@pytest.mark.parametrize("words", [
    ["text", "Rack 4"], ["alert", "Do not unplug"], ["progress", "42"], ["log", "a line"],
    ["qr", "hello"], ["image", ROOT / "tests/golden/format-1.png"], ["send", "-"],
], ids=lambda words: words[0])
def test_a_drawing_outlasts_a_reboot(keeping, words):
    drawn = shown(keeping.start(), *words, "--keep", input=json.dumps([text("sent")]).encode())
    before = screens(keeping)
    assert drawn.getbbox() and same(cut_power(keeping).shot(), drawn)
    assert screens(keeping) == before and " kept " in done(keeping.ctl("list"))
    assert keeping.log() == ""


@pytest.mark.parametrize("request_", [
    {"cmd": "page", "text": "title A\nbar Load | {v}\nrow Rack | {own}", "values": {"own": "{v}"}},
    {"cmd": "draw", "items": [{"type": "column", "gap": 3, "items": [
        text("a"), {"type": "row", "items": [text("b"), formatted("{v}", grow=1)]}]}]},
], ids=["page", "column"])
def test_what_lays_itself_out_is_kept_and_stays_live(keeping, request_):
    keeping.start().do(**request_, keep=True)
    keeping.do("set", values={"v": 40})
    drawn = keeping.shot()
    assert not same(cut_power(keeping).shot(), drawn)
    keeping.do("set", values={"v": 40})
    assert same(keeping.shot(), drawn) and keeping.log() == ""


def test_values_and_the_look_are_kept_each_by_itself(keeping):
    keeping.start()
    for words in ("set a=1 b=two c=3 d=4 --keep", "set c=5 e=6", "set d=", "brightness 80 --keep",
                  "invert on --keep"):
        done(keeping.ctl(*words.split()))
    assert values(cut_power(keeping), *"abcde") == [1, "two", None, None, None]
    assert look(keeping) == (80, True)
    done(keeping.ctl("brightness", "80"))
    assert look(cut_power(keeping)) == (50, True)
    done(keeping.ctl("invert", "on"))
    assert look(cut_power(keeping)) == (50, False) and values(keeping, "a") == [1]


def test_a_reload_ends_a_kept_brightness_only_by_changing_it(keeping, kept):
    keeping.start().do("display", brightness=80, keep=True)
    keeping.reload()
    assert look(cut_power(keeping)) == (80, False)
    keeping.configure({"panel.brightness": 30})
    keeping.reload()
    eventually(lambda: "brightness" not in kept.read_text())
    assert look(cut_power(keeping)) == (30, False)


@pytest.mark.parametrize("change", [
    {"cmd": "remove"}, {"cmd": "draw", "items": []}, {"cmd": "draw", "items": [], "append": True},
    {"cmd": "draw", "items": [], "keep": False, "ttl": 500}])
def test_a_change_without_keep_ends_it(keeping, change):
    keeping.start()
    for name in "main", "other":
        keeping.do("draw", screen=name, items=[text(name)], keep=True)
    keeping.do(**change)
    assert list(screens(cut_power(keeping))) == ["other"]


def test_keep_ends_an_earlier_ttl(keeping):
    keeping.start().do("log", line="one", ttl=500)
    keeping.do("log", line="two", keep=True)
    assert screens(keeping)["log"]["ttl"] is None


def test_a_restart_changes_nothing_about_what_is_kept(keeping):
    keeping.start()
    for sample in 10, 90, 40:
        keeping.do("set", values={"v": sample}, keep=True)
    for name in "abcd":
        keeping.do("draw", screen=name, keep=name in "bd",
                   items=[{"type": "graph", "w": 9, "h": 30, "source": "v"}, text(name, x=20)])
    for front in "dbc":
        keeping.do("show", screen=front)
        drawn, before = keeping.shot(), list(screens(keeping).values())
        keeping.stop()
        assert list(screens(keeping.start()).values()) == before and same(keeping.shot(), drawn)


def test_what_is_kept_prevails_over_a_stale_state(keeping):
    keeping.start().do("draw", items=[text("old")])
    keeping.do("draw", screen="gone", items=[], keep=True)
    keeping.do("set", values={"v": "old"})
    keeping.stop()
    stale = saved(keeping).read_bytes()
    keeping.start().do("remove", screen="gone")
    keeping.do("set", values={"v": "new"}, keep=True)
    drawn = keeping.draw(text("new"), keep=True)
    keeping.stop()
    saved(keeping).write_bytes(stale)
    assert same(keeping.start().shot(), drawn) and list(screens(keeping)) == ["main"]
    assert values(keeping, "v") == ["new"]


@pytest.mark.parametrize("items", [[text("a")], graphs(4)], ids=["small", "large"])
def test_it_is_written_only_when_something_kept_changes(keeping, kept, items):
    keeping.start().do("draw", screen="passing", items=[])
    keeping.stop()
    assert not kept.exists()

    def keep_things():
        keeping.do("draw", items=items, keep=True)
        keeping.do("set", values={"v": 1}, keep=True)
        keeping.do("display", brightness=20, keep=True)
    keeping.start()
    keep_things()
    before = kept.stat()
    keep_things()
    for words in "text -s other hi", "set w=1", "next", "invert on", "clear passing":
        done(keeping.ctl(*words.split()))
    keeping.reload()
    keeping.stop()
    screens(keeping.start())
    keeping.stop()
    assert (kept.stat().st_ino, kept.stat().st_mtime_ns) == (before.st_ino, before.st_mtime_ns)


def test_each_panel_has_its_own(keeping, daemons):
    second = daemons(env=keeping.env)
    second.path = second.folder / "second.sock"
    keeping.start().do("draw", screen="one", items=[], keep=True)
    second.start().do("draw", screen="two", items=[], keep=True)
    second.stop()
    (second.folder / "second.sock.state").unlink()
    assert list(screens(cut_power(keeping))) == ["one"] and list(screens(second.start())) == ["two"]


def test_a_cut_at_any_moment_loses_nothing_that_was_answered(keeping):
    def count(client):
        try:
            while True:
                client.do("set", values={"n": answered[-1] + 1, "pad": "x" * 4000}, keep=True)
                answered.append(answered[-1] + 1)
        except (OSError, ValueError):
            client.close()
    answered, rng = [0], random.Random(1)
    keeping.start().do("set", values={"n": 0}, keep=True)
    for _ in range(15):
        thread = threading.Thread(target=count, args=[Client(keeping.path)])
        thread.start()
        time.sleep(rng.random() * 0.03)
        keeping.kill()
        thread.join()
        assert values(cut_power(keeping), "n")[0] - answered[-1] in (0, 1)
    assert keeping.log() == ""


def test_wait_goes_with_keep(keeping):
    assert keeping.start().do("draw", items=[text("a")], keep=True, wait=True)["shown"] is True
    assert keeping.do("draw", screen="b", priority="background", items=[], keep=True, wait=True,
                      id=3) == {"ok": True, "shown": False, "id": 3}


def test_a_full_disk_is_told_and_tried_again(keeping, kept):
    keeping.start().do("set", values={"v": "old"}, keep=True)
    limit_files(keeping, 2000)
    message = refused(keeping.ctl("set", "v=" + "x" * 3000, "--keep"), 1)
    assert "not kept yet" in message and "File too large" in message and "old" in kept.read_text()
    assert str(kept) in warnings(keeping)[0]
    limit_files(keeping, resource.RLIM_INFINITY)
    eventually(lambda: warnings(keeping) == [])
    assert values(cut_power(keeping), "v") == ["x" * 3000]


def test_without_a_state_directory_it_is_refused(start):
    daemon = start(env={"STATE_DIRECTORY": ""})
    for words in "text hi", "set v=1", "brightness 9":
        assert "STATE_DIRECTORY" in refused(daemon.ctl(*words.split(), "--keep"), 1)
    assert (screens(daemon), values(daemon, "v"), look(daemon)) == ({}, [None], (50, False))


@pytest.mark.parametrize("words, cause", [
    ("text hi --ttl 5", "--ttl"), ("set v=1 --ttl 5", "--ttl"), ("log", "standard input"),
    ("progress", "standard input"), ("set -", "standard input"), ("next", "next")])
def test_what_it_does_not_go_with(keeping, words, cause):
    assert cause in refused(keeping.start().ctl(*words.split(), "--keep", input=b"v=1\n"), 2)


def test_format_2_opens_whole(keeping, kept):
    shutil.copy(ROOT / "tests/golden/format-2.kept", kept)
    assert look(keeping.start()) == (80, True) and values(keeping, "ups") == [97.25]
    assert list(screens(keeping)) == ["log", "main"] and keeping.log() == ""
    assert_golden(keeping.shot(), "format-2-kept")


def test_a_damaged_file_is_salvaged_and_no_earlier_one_is_lost(keeping, kept):
    keeping.start().do("draw", screen="first", items=EVERY_KIND, keep=True)
    keeping.do("draw", screen="second", items=[], keep=True)
    keeping.stop()
    cut = kept.read_text().split('{"screen":"second"')[0]
    for number, damaged in [(1, '{"format":3}\n'), (2, cut)]:
        kept.write_text(damaged)
        assert f"oledd.kept.{number}" in warnings(cut_power(keeping))[0]
    assert kept.with_suffix(".kept.1").read_text() == '{"format":3}\n'
    eventually(kept.exists)
    assert list(screens(cut_power(keeping))) == ["first"] and warnings(keeping) == []
