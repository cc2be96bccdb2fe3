"""Lines that load, but may not mean what was intended."""
import pytest

from harness import SAVED_AS


def warnings(daemons, key, value):
    daemon = daemons({key: value})
    daemon.write("pages/mine.page", "text A")
    result = daemon.run("--check")
    assert result.returncode == 0, result.stderr
    return result.stderr.splitlines()


@pytest.mark.parametrize("key, kept, lost", [
    ("care.night", "22:00-07:00", "12:00-13:00"), ("care.night", "22-7 ", "1pm to 2pm"),
    ("status.pages", "overview", "network"), ("status.pages", "overview ", "mine clock"),
    ("status.mounts", "/", "/srv"), ("panel.splash", "Hello", "world"),
    ("panel.rotate", "180", "mirror = on"),
    ("values.v", "run uptime", "date"), ("values.v", "file /a ", "scale 0.001"),
    ("values.v", 'run "id"', "every 5s as root"),
    ("buttons.a", "GPIO5 press next", "hold sleep"), ("buttons.a", "GPIO5 ", "active-high"),
    ("buttons.a", "GPIO5 hold run sync", "reboot"), ("buttons.a", "GPIO5", "b = GPIO6"),
    ("alerts.r", "temp above 80", "for 30s"), ("alerts.r", "temp above 80 ", '"Too hot"')])
def test_a_semicolon_that_cuts_off_more_of_the_setting(daemons, key, kept, lost):
    [warning] = warnings(daemons, key, f"{kept}; {lost}")
    assert "oledd.conf:" in warning and f'"{lost}" is ignored' in warning


@pytest.mark.parametrize("key, value", [
    ("care.night", "22:00-07:00 ; 9 hours"), ("care.night", "22:00-07:00 ; 10pm to 7am"),
    ("care.night", "22-7 # 12-13"), ("status.pages", "overview; network is too slow"),
    ("status.pages", "overview ; comment"), ("status.mounts", "/ ; the card"),
    ("panel.rotate", "180; upside down"), ("panel.rotate", "180;"),
    ("panel.brightness", "70; default = 50"), ("panel.splash", "Hello ; a greeting"),
    ("panel.splash", '"Hello; world"'), ("values.v", "run uptime ; comment"),
    ("values.v", 'run "uptime; date"; both'), ("values.v", "file /a; the shed"),
    ("values.v", "file /a every 5 ; every 5 seconds"), ("values.v", "file /a ; as before"),
    ("values.name", "file /a; the shed"), ("buttons.a", "GPIO5; press to turn the page"),
    ("buttons.a", "GPIO5 ; active low"), ("alerts.r", "temp above 80; for the fan")])
def test_an_ordinary_comment(daemons, key, value):
    assert warnings(daemons, key, value) == []


@pytest.mark.parametrize("night, hours", [
    ("11:00-7:00am", 20), ("10-6", 20), ("12pm-7am", 19), ("13-14, 1:30-5pm", 15.5),
    ('"11:00-07:00"', 20), ("11pm-7am", 0), ("18:00-8:00", 0), ("07:00-22:00", 0), ("9-17", 0),
    ("10:00-23:00", 0), ("11am-7am", 0), ("1-6", 0), ("off", 0)])
def test_a_night_that_seems_to_lack_its_pm(daemons, night, hours):
    said = warnings(daemons, "care.night", night)
    assert [f"is {hours} hours" in line for line in said] == [True] * bool(hours)


@pytest.mark.parametrize("key, value, printed", [
    ("gpio.reset", "BCM5", "reset = GPIO5"), ("gpio.vcc", "gpio 5 active-low", "GPIO5 active-low"),
    ("buttons.a", "GPIO 5 press next", "a = GPIO5 press next"), ("buttons.a", "bcm 06", "= GPIO6"),
    ("gpio.data", "GPIO 1, BCM2 BCM 3 GPIO4 GPIO 5 BCM_6 GPIO-7 GPIO 8",
     " ".join(f"GPIO{n}" for n in range(1, 9))),
    ("buttons.a", "PIN 29", 'a = "PIN 29"'), ("buttons.a", "GPIO_5", "a = GPIO_5")])
def test_other_spellings_of_a_line(daemons, key, value, printed):
    result = daemons({key: value}).run("--check")
    assert result.stderr == "" and f"{printed}\n" in result.stdout


@pytest.mark.parametrize("key, value", [
    ("buttons.a", "pin29"), ("buttons.a", "pin 29 press next"), ("gpio.reset", "Pin 29")])
def test_a_header_pin_gets_both_numberings(daemons, key, value):
    [warning] = warnings(daemons, key, value)
    assert "oledd.conf:12: " in warning and "header pin 29 is GPIO5" in warning


def test_one_line_in_two_spellings_still_loads(daemons):
    result = daemons({"buttons.a": "GPIO5", "buttons.b": "BCM5"}).run("--check")
    assert result.returncode == 0 and "oledd.conf:14: GPIO5 is used twice" in result.stderr


@pytest.mark.parametrize("way", ["plain", "UTF-16"])
def test_status_and_the_log_have_it_until_a_later_line_fixes_it(daemons, way):
    daemon = daemons({"care.night": "11:00-7:00am", "status.mounts": "/; /srv"})
    daemon.config.write_bytes(SAVED_AS[way](daemon.config.read_text()))
    said = daemon.start().do("status")["warnings"]
    assert [warning.split(": ")[0] for warning in said] == \
        [f"{daemon.config}:{line}" for line in (12, 14)]
    assert all(warning in daemon.log() for warning in said)
    daemon.write("oledd.conf.d/a.conf", "[care]\nnight = off\n[status]\nmounts = /\n")
    daemon.reload()
    assert daemon.do("status")["warnings"] == []


@pytest.mark.parametrize("mounts, device", [
    ("/ /dev/null", "/dev/null"), ('"/ /dev/sdz9"', "/dev/sdz9"), ("/dev/sdz as Data", "/dev/sdz"),
    ("/ /dev /dev/shm /dev/shm/later /devel", None)])
def test_a_device_in_place_of_a_mount_point(daemons, mounts, device):
    said = warnings(daemons, "status.mounts", mounts)
    assert [f'"{device}" is a device' in line for line in said] == [True] * bool(device)


@pytest.mark.parametrize("key", ["rotation", "Flip", "orientation"])
def test_another_word_for_a_key_gets_a_suggestion(daemons, key):
    assert "did you mean rotate?" in daemons({f"panel.{key}": "180"}).run("--check").stderr


@pytest.mark.parametrize("section, text", [
    ("alerts", "cpu above 90"), ("values", "file /a"), ("buttons", "GPIO5")])
def test_one_name_twice_in_a_file(daemons, section, text):
    daemon = daemons({f"{section}.a": text})

    def said(lines):
        daemon.write("oledd.conf.d/a.conf", f"[{section}]\n{lines}\n")
        result = daemon.run("--check")
        assert result.returncode == 0, result.stderr
        return result.stderr
    assert f"a.conf:3: [{section}] has the name a twice, so line 2 is ignored" in \
        said(f"a = {text}\nA = {text}")
    assert said(f"a = {text}") == said(f"a = {text}\na = off\na = {text}") == ""
