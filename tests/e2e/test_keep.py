"""What is kept across a reboot."""
import json
import random
import resource
import shutil
import threading
import time

import pytest
from PIL import Image

from ctl import done, refused, screens, shown, warnings
from harness import ROOT, Client, assert_golden, bitmap, eventually, formatted, same, text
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
    eventually(lambda: "removed" in kept.read_text())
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
    assert all("keeps rewriting" in line for line in keeping.log().splitlines())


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


@pytest.mark.parametrize("number", [2, 3])
def test_each_format_opens_whole_and_can_be_changed(keeping, kept, number):
    shutil.copy(ROOT / f"tests/golden/format-{number}.kept", kept)
    for more in None, 1:
        assert look(keeping.start()) == (80, True) and list(screens(keeping)) == ["log", "main"]
        assert values(keeping, "ups", "gone", "more") == [97.25, None, more]
        assert_golden(keeping.shot(), "format-2-kept")
        keeping.do("set", values={"more": 1}, keep=True)
        keeping.kill()
        saved(keeping).unlink()
    assert kept.read_text().startswith('{"format":3}') and keeping.log() == ""


@pytest.mark.parametrize("words", [
    "clear alert", "clear", "set v=", "set v=2", "text other", "log more", "page p title",
    "brightness 9", "invert off", "wear --reset"])
def test_every_change_to_what_is_kept_fails_on_a_full_disk(keeping, kept, words):
    shutil.copy(ROOT / "tests/golden/format-1.wear", kept.with_suffix(".wear"))
    keeping.configure({"panel.model": "ssd1306-96x16"})
    keeping.start()
    for first in ("alert Fire", "text hi", "set v=1", "log one", "page p big", "brightness 80",
                  "invert on"):
        done(keeping.ctl(*first.split(), "--keep"))
    limit_files(keeping, 0)
    assert "not kept yet" in refused(keeping.ctl(*words.split()), 1)
    for harmless in "text -s passing hi", "clear passing", "set w=1", "set w=":
        done(keeping.ctl(*harmless.split()))


@pytest.mark.parametrize("words", ["clear", "set v=", "set v*="])
def test_a_removal_fails_until_it_is_on_the_disk(keeping, words):
    keeping.start().do("draw", items=[], keep=True)
    keeping.do("set", values={"v": 1}, keep=True)
    limit_files(keeping, 0)
    for _ in range(2):
        assert "not kept yet" in refused(keeping.ctl(*words.split()), 1)
    limit_files(keeping, resource.RLIM_INFINITY)
    done(keeping.ctl(*words.split()))
    assert len(screens(cut_power(keeping))) + len(list(filter(None, values(keeping, "v")))) == 1


def test_only_what_changed_is_written(keeping, kept):
    keeping.start().do("draw", screen="small", items=[], keep=True)
    keeping.do("draw", screen="large", items=graphs(2), keep=True)
    for n in range(3):
        before = kept.stat()
        keeping.do("set", values={"v": n}, keep=True)
        keeping.do("draw", screen="small", items=[text(str(n))], keep=True)
        assert kept.stat().st_ino == before.st_ino and kept.stat().st_size - before.st_size < 200
        screens(cut_power(keeping))
    keeping.do("remove", screen="large")
    assert kept.stat().st_size < 200


def test_the_file_does_not_grow_for_ever(keeping, kept):
    keeping.start()
    for n in range(60):
        keeping.do("set", values={"v": f"{n:4000}"}, keep=True)
        assert kept.stat().st_size < 50_000


@pytest.mark.parametrize("seed", range(3))
def test_random_changes_come_back_in_order(keeping, seed):
    def everything():
        return ([(name, row["priority"]) for name, row in screens(keeping).items()
                 if row.get("kept")], [values(keeping, name) for name in sorted(kept_values)])
    rng, kept_values, labels = random.Random(seed), set(), {}
    keeping.start()
    for _ in range(6):
        for n in range(25):
            name, keep = rng.choice("abcde"), rng.random() < 0.8
            if rng.random() < 0.3:
                keeping.ask("remove", screen=name)
                keeping.do("set", values={name: None})
                continue
            labels[name] = keeping.draw(text(str(n)), screen="probe", priority="alert")
            keeping.do("remove", screen="probe")
            keeping.do("draw", screen=name, items=[text(str(n))], keep=keep)
            keeping.do("set", values={name: n}, keep=keep)
            (kept_values.add if keep else kept_values.discard)(name)
        before = everything()
        assert list(screens(cut_power(keeping))) == [name for name, _ in before[0]]
        assert everything() == before and keeping.log() == ""
        for name, _ in before[0]:  # The oldest is in front.
            assert same(keeping.shot(), labels[name])
            keeping.do("next")


def test_a_change_that_was_cut_short_is_left_out_whole(keeping, kept):
    drawn = keeping.start().draw(text("old"), keep=True)
    old = kept.read_bytes()
    keeping.do("draw", items=[text("new"), text("too", y=20)], keep=True)
    change = kept.read_bytes()[len(old):]
    tails = [change[:n] for n in (*range(1, len(change), 13), change.index(b"\n") + 1, -1)]
    for tail in *tails, bytes(len(change)), change[:50] + bytes(9) + change[59:]:
        kept.write_bytes(old + tail)
        assert same(cut_power(keeping).shot(), drawn)
        keeping.do("set", values={"v": len(tail)}, keep=True)
        assert values(cut_power(keeping), "v") == [len(tail)] and same(keeping.shot(), drawn)
    assert keeping.log() == ""


def test_a_file_that_was_deleted_is_written_again(keeping, kept):
    keeping.start().do("set", values={"a": 1}, keep=True)
    kept.unlink()
    keeping.do("set", values={"b": 2}, keep=True)
    assert values(cut_power(keeping), "a", "b") == [1, 2]


def test_status_names_what_keeps_being_rewritten(keeping):
    keeping.start()
    for n in range(30):
        keeping.do("set", values={f"once{n}": n, "same": 1}, keep=True)
    assert warnings(keeping) == []
    for n in range(30):
        keeping.do("set", values={"busy": n, "same": 1}, keep=True)
        keeping.do("log", line=str(n), keep=True)
    [warning] = warnings(keeping)
    assert warning.endswith('--keep for: screen "log", value "busy"')


def test_a_kept_image_that_no_longer_fits_gets_a_warning(keeping):
    keeping.start().do("draw", screen="logo", items=[bitmap(Image.new("1", (64, 64)))], keep=True)
    keeping.do("draw", screen="icon", items=[bitmap(Image.new("1", (32, 32)))], keep=True)
    for model, count in ("128x32", 1), ("128x64", 0), ("128x32", 1):
        keeping.configure({"panel.model": f"ssd1306-{model}"})
        keeping.reload()
        assert len(warnings(keeping)) == count
    [warning] = warnings(cut_power(keeping))
    assert "128x32" in warning and warning.endswith(": logo")
    keeping.do("remove", screen="logo")
    assert warnings(keeping) == []


def test_a_damaged_file_is_salvaged_and_no_earlier_one_is_lost(keeping, kept):
    keeping.start().do("draw", screen="first", items=EVERY_KIND, keep=True)
    keeping.do("draw", screen="second", items=[], keep=True)
    keeping.stop()
    cut = kept.read_text().split('{"end"')[0]
    for number, damaged in [(1, '{"format":4}\n'), (2, cut)]:
        kept.write_text(damaged)
        assert f"oledd.kept.{number}" in warnings(cut_power(keeping))[0]
    assert kept.with_suffix(".kept.1").read_text() == '{"format":4}\n'
    eventually(kept.exists)
    assert list(screens(cut_power(keeping))) == ["first"] and warnings(keeping) == []
