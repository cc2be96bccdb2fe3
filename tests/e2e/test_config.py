"""The configuration, the command line, the socket's file and reloading."""
import os
import re
import stat

import pytest

from harness import ROOT, SAVED_AS, Client, same, text

CLEAN = """[panel]
model = ssd1306-128x32
address = 0x3d
farewell = À bientôt
[care]
shift = 90s
"""
MODEL = "[panel]\nmodel = ssd1306-128x64\n"


@pytest.fixture
def check(daemons):
    daemon = daemons()

    def run(content, *options):
        daemon.write("oledd.conf", content)
        return daemon.run("--check", *options)
    run.daemon = daemon
    return run


def merged(result):
    assert (result.returncode, result.stderr) == (0, "")
    return result.stdout


def test_files_as_people_save_them(check):
    expected = merged(check(CLEAN))
    assert "À bientôt" in expected and "address = 0x3d" in expected
    for name, save in SAVED_AS.items():
        assert merged(check(save(CLEAN))) == expected, name
    assert merged(check('# a note\n  [ PANEL ] ; too\n\tModel="SSD1306-128X32"  # and\n'
                        "    ADDRESS = 3D\nfarewell = 'À bientôt'\n"
                        "[Care]\nshift=1 MIN 30 s")) == expected


def test_an_address_in_any_spelling(check):
    for spelling in ("0x3c", "3C", "60", "0x78", "0X3C"):
        assert "address = 0x3c\n" in merged(check(f"{MODEL}address = {spelling}"))


def test_what_check_prints_reads_back_the_same(check):
    sample = (ROOT / "conf/oledd.conf").read_text()
    first = merged(check(sample, "--set", "panel.model=ZJY040", "--set", "care.night=22:30-7:00",
                         "--set", "gpio.vcc=pinctrl-rp1:23 active-low"))
    assert merged(check(first)) == first


def test_the_sample_shows_the_defaults(check):
    sample = (ROOT / "conf/oledd.conf").read_text().replace("#model =", "model = ssd1306-128x64")
    assert merged(check(re.sub(r"^#(?=\w)", "", sample, flags=re.M))) == merged(check(sample))


def test_the_manual_has_every_key(check):
    manual = (ROOT / "docs/oledd.conf.5.scd").read_text()
    keys = re.findall(r"^(\w+) =", merged(check(MODEL)), re.M)
    assert len(keys) > 40 and [key for key in keys if f"*{key}*" not in manual] == []


@pytest.mark.parametrize("lines, words", [
    ("contrst = 5", ["did you mean contrast"]),
    ("model = ssd1306", ["ssd1306-128x32", "sh1106-128x64"]),
    ("bus = usb", ["i2c, spi, spi3, 8080, 6800, sim"]),
    ("bus = spi", ["needs dc"]),
    ("rotate = 45", ["90, 180, 270"]),
    ("brightness = 101", ["100"]),
    ("brightness = 5O", ["brightness"]),
    ("refresh = soon", ["10s"]),
    ("address = 0x300", ["0x3c"]),
    ("dwell = 5s", ["belongs under [status]"]),
    ("[stats]", ["status"]),
    ("just words", ["="]),
    ("[gpio]\nreset = GPIO1\ndc = gpio1", ["used for reset"]),
    ("[care]\nnight = 25:00-07:00", ["22:00-07:00"]),
    ("[fonts]\nbig = /no/such.ttf 20", ["/no/such.ttf"]),
    ("[alerts]\nhot = temp near 80", ["above"]),
    ("model = sh1107-128x128\ncolumn_offset = 96", ["display_offset"]),
    ("model = ssd1309-128x64\nsupply = internal", ["external"]),
    ("model = ZJY091-2832TSWFG02\nbus = spi3", ["has no pins for bus", "i2c"]),
])
def test_a_mistake_gives_the_place_and_the_choices(check, lines, words):
    result = check(MODEL + lines)
    assert result.returncode == 78 and result.stdout == ""
    for word in [f"oledd.conf:{3 + lines.count(chr(10))}: "] + words:
        assert word in result.stderr
    assert check.daemon.run().returncode == 78 and not check.daemon.path.exists()


def test_no_model_no_file_and_too_large_a_file(check):
    assert "--probe" in check("").stderr
    assert "1 MiB" in check(b"#" * (2 << 20)).stderr
    check.daemon.config.unlink()
    result = check.daemon.run()
    assert result.returncode == 78 and "No such file" in result.stderr


def test_a_mistake_cannot_forge_a_log_line(check):
    result = check(MODEL, "--set", "panel.bus=\x1b[2J\noledd: fine")
    assert result.returncode == 78
    assert result.stderr.count("\n") == 1 and "\x1b" not in result.stderr


def test_drop_ins_and_flags_come_later(check):
    check.daemon.write("oledd.conf.d/20-b.conf", "[panel]\nbrightness = 20\n")
    check.daemon.write("oledd.conf.d/10-a.conf", "[panel]\nbrightness = 10\nrotate = 90\n")
    check.daemon.write("oledd.conf.d/30-c.conf.bak", "nonsense")
    assert {"brightness = 20", "rotate = 90"} <= set(merged(check(MODEL)).splitlines())
    assert "rotate = 180" in merged(check(MODEL, "--set", "panel.rotate=180"))


def test_usage(daemons):
    daemon = daemons()
    assert "--power-off" in merged(daemon.run("--help"))
    for wrong in (["--frob"], ["stray"], ["--check", "--probe"]):
        assert daemon.run(*wrong).returncode == 2


def test_a_live_socket_is_refused_and_a_stale_one_replaced(daemon):
    assert stat.S_IMODE(os.stat(daemon.path).st_mode) == 0o660
    second = daemon.run()
    assert second.returncode == 1 and "in use" in second.stderr
    Client(daemon.path).do("info")
    daemon.kill()
    daemon.start().stop()
    assert not daemon.path.exists()


def test_a_file_in_the_sockets_place_is_kept(daemons):
    daemon = daemons()
    daemon.path.write_text("precious")
    assert daemon.run().returncode == 1 and daemon.path.read_text() == "precious"


def test_reload(daemon):
    drawn = daemon.draw(text("kept"))
    daemon.configure({"panel.brightness": 80, "status.pages": "clock", "status.interval": "1s"})
    assert "reloaded" in daemon.reload()
    assert daemon.do("status")["brightness"] == 80 and same(daemon.shot(), drawn)
    daemon.do("show", screen="clock")

    daemon.configure({"panel.brightness": 10, "panel.rotate": 45})
    assert re.search(r"keeping the running .*: .*oledd.conf:\d+: rotate", daemon.reload())
    assert daemon.do("status")["brightness"] == 80

    daemon.configure({"panel.model": "ssd1306-128x32"})
    daemon.reload()
    assert daemon.do("wake", wait=True)["shown"]
    assert same(daemon.shot(), drawn.crop((0, 0, 128, 32)))
