"""The wear map: what is counted, how it is kept, and how oledctl shows it."""
import fcntl
import io
import json
import os
import pty
import re
import struct
import subprocess
import termios
import zlib

import pytest
from PIL import Image, ImageOps

from ctl import check_schema, done, refused
from hardware import absence, draw, speckle
from harness import ROOT, Client, eventually, lit, same

MILLISECOND = 1 / 3_600_000
GOLDEN = ROOT / "tests/golden/format-1.wear"


def wear(daemon, **fields):
    """The reply, with all times in milliseconds."""
    reply = daemon.do("wear", **fields)
    return {**reply, "hours": round(reply["hours"] / MILLISECOND),
            "pixels": [round(hours / MILLISECOND) for hours in reply["pixels"]]}


def count_afresh(daemon, milliseconds=30):
    daemon.do("wear", reset=True)
    return eventually(lambda: (reply := wear(daemon))["hours"] >= milliseconds and reply)


def worn(reply):
    return Image.frombytes("1", (reply["width"], reply["height"]),
                           bytes(map(bool, reply["pixels"])), "raw", "1;8")


def map_file(width, height, hours, pixel, number=1):
    """pixel(x, y) gives hours."""
    counts = [hours] + [pixel(x, y) for y in range(height) for x in range(width)]
    body = b"oledd-wear" + struct.pack(">3H", number, width, height) + b"".join(
        round(count / MILLISECOND).to_bytes(5, "big") for count in counts)
    return body + struct.pack(">I", zlib.crc32(body))


@pytest.fixture
def stored(daemons, tmp_path):
    """Makes a daemon with a state directory, which holds `content` as its map."""
    def make(content=None, settings=None):
        daemon = daemons(settings, env={"STATE_DIRECTORY": str(tmp_path)})
        daemon.map = tmp_path / "oledd.wear"
        if content is not None:
            daemon.map.write_bytes(content)
        return daemon.start()

    return make


@pytest.mark.parametrize("model, settings", [
    ("ssd1306-128x64", {}),
    ("ssd1306-128x32", {"panel.rotate": 180}),
    ("ssd1306-72x40", {"panel.rotate": 90, "panel.mirror": "on"}),
    ("sh1107-128x64", {}),
    ("sh1107-128x128", {"panel.rotate": 270}),
], ids=str)
def test_what_the_glass_shows_is_counted(wired, model, settings):
    daemon, board = wired(model, settings={**settings, "panel.brightness": 100})
    size = daemon.start().shot().size
    for seed, invert in enumerate([False, True, True, False]):
        daemon.do("display", invert=invert)
        draw(daemon, speckle(size, seed), wait=True)
        reply = count_afresh(daemon)
        assert same(worn(reply), board.glass())
        assert set(reply["pixels"]) == {0, reply["hours"]}


def test_the_shift_is_counted(start):
    daemon = start({"care.shift": "10ms"})
    daemon.do("draw", items=[{"type": "rect", "x": 60, "y": 30, "w": 1, "h": 1}])
    eventually(lambda: len(lit(worn(wear(daemon)))) > 5)


@pytest.mark.parametrize("brightness, settings, contrast", [
    (50, {}, 104), (10, {}, 21), (0, {}, 1), (100, {"panel.contrast": 255}, 255)])
def test_hours_are_weighted_by_the_contrast(start, brightness, settings, contrast):
    daemon = start(settings)
    daemon.do("display", brightness=brightness, invert=True, wait=True)
    reply = count_afresh(daemon, 200)
    weight = (0.3 + 0.7 * contrast / 0xCF) ** 1.8
    assert reply["pixels"][0] == pytest.approx(weight * reply["hours"], abs=2)


def test_a_panel_that_is_dark_or_absent_does_not_wear(wired):
    daemon, board = wired(settings={"panel.refresh": "20ms"})
    daemon.start().do("display", invert=True, wait=True)

    def assert_at_rest():
        before = wear(daemon)
        assert all(wear(daemon) == before for _ in range(3))

    for state in ("sleep", "off"):
        daemon.do("power", state=state, wait=True)
        assert_at_rest()
        daemon.do("power", state="on", wait=True)
        assert all(count_afresh(daemon)["pixels"])
    board.unplug()
    absence(daemon)
    assert_at_rest()
    board.plug()
    assert all(count_afresh(daemon)["pixels"])


def test_the_count_goes_on_through_a_reload_and_stays_with_the_glass(daemon):
    image = speckle((128, 64))
    draw(daemon, image, wait=True)
    count_afresh(daemon)
    daemon.do("power", state="sleep", wait=True)
    before = wear(daemon)
    daemon.configure({"panel.model": "sh1106-128x64", "panel.rotate": 90})
    daemon.reload()
    assert wear(daemon) == {**before, "rotate": 90} and same(worn(before), image)


def test_without_a_state_directory_it_says_so(daemon):
    assert "no state directory" in done(daemon.ctl("wear"))
    assert "since oledd started" in wear(daemon)["note"]
    assert daemon.log().count("no state directory") == 1


def test_it_is_written_on_stopping_and_only_then(stored):
    daemon = stored()
    draw(daemon, speckle((128, 64)), wait=True)
    count_afresh(daemon)
    daemon.do("power", state="sleep", wait=True)
    before = wear(daemon)
    assert "note" not in before and not daemon.map.exists()
    daemon.stop()
    assert daemon.map.read_bytes() == map_file(
        128, 64, before["hours"] * MILLISECOND,
        lambda x, y: before["pixels"][128 * y + x] * MILLISECOND)
    after = wear(daemon.start())
    assert all(new >= old for new, old in zip(after["pixels"], before["pixels"]))
    assert same(worn(after), worn(before)) and after["hours"] >= before["hours"]


def test_format_1_still_opens(stored):
    reply = stored(GOLDEN.read_bytes(), {"panel.model": "ssd1306-96x16"}).do("wear")
    assert 200_000 <= reply["hours"] < 200_001
    assert reply["pixels"] == pytest.approx(
        [2000 * x + y + MILLISECOND for y in range(16) for x in range(96)], rel=1e-15)


GOOD = map_file(128, 64, 9, lambda x, y: x % 9)
UNUSABLE = {
    "empty": (b"", "damaged"),
    "cut": (GOOD[:-5], "damaged"),
    "longer": (GOOD + b"\n", "damaged"),
    "flipped": (GOOD[:999] + bytes([GOOD[999] ^ 1]) + GOOD[1000:], "damaged"),
    "huge": (GOOD * 9, "too large"),
    "newer": (map_file(128, 64, 9, min, number=2), "format 2"),
}


@pytest.mark.parametrize("kind", UNUSABLE)
def test_a_file_that_cannot_be_used_is_set_aside(stored, tmp_path, kind):
    content, reason = UNUSABLE[kind]
    (tmp_path / "oledd.wear.1").write_bytes(b"an earlier one")
    daemon = stored(content)
    assert not any(wear(daemon)["pixels"])
    assert reason in daemon.log() and str(tmp_path / "oledd.wear.2") in daemon.log()
    daemon.stop()
    assert (tmp_path / "oledd.wear.1").read_bytes() == b"an earlier one"
    assert (tmp_path / "oledd.wear.2").read_bytes() == content


def become(daemon, model, how="reload"):
    daemon.configure({"panel.model": model})
    if how == "reload":
        daemon.reload()
    else:
        daemon.stop()
        daemon.start()
    return wear(daemon)


@pytest.mark.parametrize("how", ["reload", "restart"])
def test_each_size_has_its_own_map(stored, tmp_path, how):
    daemon = stored(GOOD)
    large = wear(daemon)["pixels"]
    assert become(daemon, "ssd1306-128x32", how)["pixels"] == [0] * 128 * 32
    daemon.do("display", invert=True, wait=True)
    count_afresh(daemon)
    daemon.do("display", invert=False, wait=True)
    small = wear(daemon)["pixels"]
    for model, pixels in [("ssd1306-128x64", large), ("sh1107-128x64", large),
                          ("ssd1306-128x32", small)] * 2:
        assert become(daemon, model, how)["pixels"] == pixels and any(pixels)
    daemon.stop()
    assert sorted(os.listdir(tmp_path)) == ["oledd.wear", "oledd.wear.128x32"]


def test_a_map_that_a_release_set_aside_is_found_again(stored, tmp_path):
    (tmp_path / "oledd.wear.1").write_bytes(map_file(128, 64, 1, min))
    (tmp_path / "oledd.wear.2").write_bytes(GOOD)
    daemon = stored(map_file(128, 32, 5, min))
    assert 9 <= daemon.do("wear")["hours"] < 9.1
    daemon.do("wear", reset=True)
    daemon.kill()
    assert not any(wear(daemon.start())["pixels"])


def test_a_reload_to_another_size_does_not_wait_for_the_disk(stored, tmp_path):
    daemon, slow = stored(GOOD), tmp_path / "oledd.wear.128x32"
    os.mkfifo(slow)  # Reading it takes as long as this test likes.
    daemon.configure({"panel.model": "ssd1306-128x32"})
    daemon.reload()
    asker = Client(daemon.path)
    asker.socket.sendall(b'{"cmd":"wear"}\n')
    assert daemon.do("info")["height"] == 32
    slow.write_bytes(map_file(128, 32, 5, min))
    assert 5 <= asker.read()["hours"] < 5.1


def test_a_reset_outlasts_a_crash(stored):
    daemon = stored(GOOD)
    check_schema(json.loads(done(daemon.ctl("wear", "--reset", "--print"))))
    assert "save the map first" in refused(daemon.ctl("wear", "--reset", "map.png"), 2)
    assert any(wear(daemon)["pixels"])
    assert done(daemon.ctl("wear", "--reset")) == ""
    assert not any(wear(daemon)["pixels"])
    daemon.kill()
    assert not any(wear(daemon.start())["pixels"])


CORNER = map_file(128, 64, 3000, lambda x, y: 2048 * (x < 8 and y < 4))


@pytest.mark.parametrize("rotate", [0, 90, 180, 270])
@pytest.mark.parametrize("mirror", [0, 1])
def test_the_map_is_drawn_as_the_panel_is_mounted(stored, rotate, mirror):
    daemon = stored(CORNER, {"panel.rotate": rotate, "panel.mirror": mirror})
    seen = worn(wear(daemon)).rotate(rotate, expand=True)
    seen = ImageOps.mirror(seen) if mirror else seen
    out = done(daemon.ctl("wear"))
    rows = out.split("\n")[:seen.height // 2]
    assert {(x, y) for y, row in enumerate(rows) for x, shade in enumerate(row)
            if shade == "█"} == {(x, y // 2) for x, y in lit(seen)}
    assert re.search(r"worst pixel +2048 weighted hours, at %d,%d\n" % seen.getbbox()[:2], out)
    assert re.search(r"mean pixel +8 weighted hours\npanel lit +3000 hours\n", out)
    assert "%" not in out and "\x1b" not in out


def in_terminal(daemon, columns, **env):
    ours, theirs = pty.openpty()
    fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("4H", 24, columns, 0, 0))
    with subprocess.Popen([daemon.oledctl, "--socket", daemon.path, "wear"], stdout=theirs,
                          env=env):
        out = b""
        while b"panel lit" not in out:
            out += os.read(ours, 1 << 16)
    os.close(ours)
    os.close(theirs)
    return out.decode()


def test_a_terminal_gets_colours_and_a_map_that_fits(stored):
    daemon = stored(CORNER)
    wide = in_terminal(daemon, 130, COLORTERM="truecolor").splitlines()
    assert wide[0].count("▀") == 128 and wide[0].count("38;2;255;252;190m") == 8
    narrow = in_terminal(daemon, 80).splitlines()
    assert narrow[0].count("▀") == 64 and narrow[0].count("38;5;229m") == 4
    assert "\x1b" not in in_terminal(daemon, 80, NO_COLOR="1")


def test_the_picture_has_the_map_over_a_scale(stored, tmp_path):
    daemon = stored(map_file(128, 64, 900, lambda x, y: 6 * x * (y // 8 % 2) + y))
    assert "worst pixel" in done(daemon.ctl("wear", tmp_path / "map.PNG"))
    image = Image.open(tmp_path / "map.PNG")
    assert Image.open(io.BytesIO(daemon.ctl("wear", "-").stdout)).tobytes() == image.tobytes()
    golden = ROOT / "tests/golden/wear.png"
    if os.environ.get("UPDATE_GOLDEN"):
        image.save(golden, optimize=True)
    assert image.convert("RGB").tobytes() == Image.open(golden).convert("RGB").tobytes()
    assert ".png" in refused(daemon.ctl("wear", "map.jpg"), 2)
    assert "No such file" in refused(daemon.ctl("wear", tmp_path / "no/map.png"), 1)


def test_new_glass_can_be_drawn_too(daemon):
    assert re.search("worst pixel +0 weighted", done(daemon.ctl("wear")))
    Image.open(io.BytesIO(daemon.ctl("wear", "-").stdout)).load()
