"""oledctl preview, beside what a real daemon shows of the same page."""
import io
import json
import os
import shutil
import signal
from pathlib import Path

import pytest
from PIL import Image

from ctl import done, finish, oledctl_fixture, refused, screens, terminal_fixture  # noqa: F401
from harness import SAVED_AS, eventually, formatted, lit, same, text

GAUGE = json.dumps([
    formatted("Café {ups}", overflow="fit", align="center"),
    {"type": "graph", "y": 8, "w": 16, "h": 8, "source": "ups"}], indent=1, ensure_ascii=False)
BROKEN = '\n[{"type": "pixel"},\n {"type": "rect",\n  "wdith": 3}]'


def dot(x):
    return json.dumps([{"type": "pixel", "x": x}])


def read(png):
    return Image.open(io.BytesIO(png)).convert("1")


def children(process):
    return Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()


def has_ended(pid):
    try:
        return ") Z" in Path(f"/proc/{pid}/stat").read_text()
    except (FileNotFoundError, ProcessLookupError):
        return True


@pytest.fixture
def page(tmp_path):
    (tmp_path / "my page.json").write_text(GAUGE)
    return tmp_path / "my page.json"


@pytest.fixture
def preview(oledctl):
    def run(page, *words, **options):
        result = oledctl("preview", "--config", "/dev/null", page, "-", *words, **options)
        warnings = [line for line in result.stderr.splitlines() if b" is left out, " not in line]
        assert (result.returncode, warnings) == (0, [])
        return read(result.stdout)
    return run


@pytest.mark.parametrize("model, rotate", [
    ("ssd1306-128x64", 0), ("ssd1306-128x64", 90), ("ssd1306-128x32", 90), ("ssd1306-96x16", 0),
    ("ssd1306-72x40", 270), ("sh1107-128x128", 0)])
def test_it_shows_what_the_panel_would(daemons, preview, page, model, rotate):
    daemon = daemons({"panel.model": model, "panel.rotate": rotate, "status.pages": "ups"})
    daemon.write("pages/ups.json", GAUGE)
    daemon.start()
    for level in (90, 40, 82):
        daemon.do("set", values={"ups": level})
    shot = daemon.shot()
    assert same(preview(page, "ups=90", "ups=40", "ups=82", "--size", "%dx%d" % shot.size), shot)


@pytest.mark.parametrize("size", ["8x8", "100x50", "33×127"])
def test_any_size_will_do(preview, page, size):
    page.write_text('[{"type": "rect", "w": 500, "h": 500, "fill": true}]')
    width, height = map(int, size.replace("×", "x").split("x"))
    assert same(preview(page, "--size", size), Image.new("1", (width, height), 255))


def test_the_terminal_and_both_kinds_of_file_get_what_a_screenshot_gives(oledctl, daemon, page):
    daemon.do("draw", items=json.loads(GAUGE))
    assert done(oledctl("preview", page)) == done(daemon.ctl("screenshot"))
    for path in (page.with_name("a=b.PNG"), page.with_suffix(".pbm")):
        assert done(oledctl("preview", page, path)) == ""
        assert same(Image.open(path).convert("1"), daemon.shot())


def test_a_page_is_found_by_its_name_or_comes_from_a_pipe(oledctl, daemons, preview, tmp_path):
    assert lit(preview("overview"))
    (tmp_path / "overview.json").write_text(dot(1))
    assert lit(preview("overview", cwd=tmp_path)) == {(1, 0)}
    daemon = daemons()
    daemon.write("pages/mine.json", dot(2))
    assert lit(preview("mine", "--config", daemon.config)) == {(2, 0)}
    assert lit(preview("-", input=dot(3).encode())) == {(3, 0)}
    assert "the built-in pages are" in refused(oledctl("preview", "oveview"), 1)


@pytest.mark.parametrize("way", SAVED_AS)
def test_however_it_was_saved(preview, page, way):
    wanted = preview(page)
    page.write_bytes(SAVED_AS[way](GAUGE))
    assert same(preview(page), wanted)


def test_the_configuration_gives_its_looks_and_nothing_else(daemons, daemon, preview, page):
    other = daemons({"status.temp_unit": "fahrenheit", "values.room": "file room",
                     "panel.bus": "spi", "panel.device": page.with_name("bus"),
                     "gpio.button": "nowhere", "alerts.hot": "room above 1",
                     "care.night": "00:00-23:59", "care.invert_every": "10ms"})
    other.write("room", "20")
    page.write_text(json.dumps([formatted("{room:degrees}")]))
    assert same(preview(page, "--config", other.config), daemon.draw(text("68°F")))


def test_a_running_daemon_gives_its_size_and_is_left_alone(start, preview, page, tmp_path):
    daemon = start({"panel.model": "ssd1306-64x48"})
    before, files = daemon.draw(text("Mine")), set(daemon.folder.iterdir())
    env = {**os.environ, "OLEDD_SOCKET": str(daemon.path), "STATE_DIRECTORY": str(daemon.folder),
           "TMPDIR": str(daemon.folder)}
    assert preview(page, "ups=1", env=env).size == (64, 48)
    assert same(daemon.shot(), before) and list(screens(daemon)) == ["main"]
    assert "ups" not in daemon.do("values")["values"] and set(daemon.folder.iterdir()) == files


def test_the_daemon_is_found_in_sbin_without_a_path(oledctl, daemons, preview, page, tmp_path):
    for folder, program in (("bin", oledctl.program), ("sbin", daemons().oledd)):
        (tmp_path / folder).mkdir()
        shutil.copy(program, tmp_path / folder)
    oledctl.program = tmp_path / "bin/oledctl"
    assert lit(preview(page, env={**oledctl.env, "PATH": str(tmp_path)}))


@pytest.mark.parametrize("content, said", [
    (BROKEN, ".json:4: items[1].wdith"), ('[\n{"type": "pixel"},\n]', ".json:2: JSON allows no"),
    (None, ".json: No such file")])
def test_a_mistake_is_named_and_nothing_is_saved(oledctl, page, content, said):
    page.unlink() if content is None else page.write_text(content)
    assert "my page" + said in refused(oledctl("preview", page, page.with_suffix(".png")), 1)
    assert not page.with_suffix(".png").exists()


def test_a_near_miss_of_a_metric_is_a_warning(oledctl, page):
    page.write_text(json.dumps([formatted("{tmep}")]))
    result = oledctl("preview", page)
    assert result.returncode == 0 and b"did you mean temp?" in result.stderr


@pytest.mark.parametrize("words, status, said", [
    ("other.json", 2, "must end in .png"), ("a.png b.png", 2, '"b.png"'), ("--print", 2, "--print"),
    ("--size 129x64", 2, "129x64"), ("a:b=1", 1, "name"), ("--sheet 2", 1, "no sheet 2"),
    ("--config none.conf", 1, "none.conf")])
def test_wrong_use(oledctl, page, words, status, said):
    assert said in refused(oledctl("preview", page, *words.split(), cwd=page.parent), status)


def test_watching_outlasts_mistakes_and_every_way_of_saving(oledctl, page):
    picture, draft = page.with_suffix(".png"), page.with_name("draft")

    def shows(x):
        try:
            return lit(read(picture.read_bytes())) == {(x, 0)}
        except OSError:
            return False

    page.write_text(BROKEN)
    client = oledctl.start("preview", "--watch", page, picture)
    assert b".json:4:" in client.stderr.readline()
    page.write_text(dot(1))
    eventually(lambda: shows(1))
    draft.write_text(dot(2))
    draft.rename(page)
    eventually(lambda: shows(2))
    page.unlink()
    eventually(lambda: b"No such file" in client.stderr.readline())
    draft.write_text(dot(3))
    page.symlink_to(draft)
    eventually(lambda: shows(3))
    draft.write_text(dot(4))
    eventually(lambda: shows(4))
    client.send_signal(signal.SIGINT)
    assert finish(client).returncode == 0


@pytest.mark.parametrize("ending", ["q", "\x03", "kill"])
def test_watching_in_a_terminal_leaves_nothing_behind(oledctl, terminal, page, ending):
    page.write_text(dot(0))
    client = terminal.run(oledctl, 80, 24, "preview", "--watch", "--size", "8x8", page)
    terminal.expect("│▀       │")
    page.write_text(BROKEN)
    eventually(lambda: b".json:4:" in client.stderr.readline())
    page.write_text(dot(2))
    terminal.expect("│  ▀     │")
    helper, = children(client)
    client.kill() if ending == "kill" else os.write(terminal.ours, ending.encode())
    status = finish(client).returncode
    eventually(lambda: has_ended(helper))
    assert ending == "kill" or (status == 0 and terminal.echoes())


def test_every_sheet_of_a_long_page_can_be_seen(oledctl, daemons, preview, tmp_path):
    daemon = daemons({"status.pages": "long", "status.dwell": "off"})
    daemon.write("pages/long.page", "".join(f"row Line | {n}\n" for n in range(20)))
    page, count = daemon.folder / "pages/long.page", screens(daemon.start())["long"]["sheets"]
    printed = ""
    for sheet in range(1, count + 1):
        assert same(preview(page, "--sheet", str(sheet)), daemon.shot())
        printed += done(daemon.ctl("screenshot"))
        daemon.do("next")
    assert count > 2 and done(oledctl("preview", page)) == printed
    assert f"first of {count} sheets".encode() in oledctl("preview", page, "-").stderr


def test_a_key_turns_the_sheet_that_is_watched(oledctl, terminal, tmp_path):
    page = tmp_path / "long.page"
    page.write_text("".join(f"big {n}\n" for n in range(9)))
    second = done(oledctl("preview", page, "--size=32x16", "--sheet=2")).splitlines()
    terminal.run(oledctl, 80, 24, "preview", page, "--size=32x16", "--watch")
    terminal.expect("┘")
    os.write(terminal.ours, b" ")
    terminal.expect("".join(f"│{line:32}│\r\n" for line in second))


def test_a_page_that_waits_for_a_value_says_so(oledctl, preview):
    lines = b"if door=open\nbig Open"
    assert b"add NAME=VALUE" in oledctl("preview", "-", input=lines).stderr
    assert lit(preview("-", "door=open", input=lines))
