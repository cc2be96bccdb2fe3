"""Alert rules as people write them, and names that are nearly right."""
import json

import pytest

from ctl import screens, warnings
from harness import SAVED_AS, eventually, formatted

GIB = 1 << 30


@pytest.fixture
def check(daemons):
    """Gives the rule as --check prints it, and the warnings."""
    daemon = daemons()

    def run(rule):
        daemon.configure({"alerts.r": rule})
        result = daemon.run("--check")
        assert result.returncode == 0, result.stderr
        line = next(line for line in result.stdout.splitlines() if line.startswith("r = "))
        return line[4:], result.stderr
    run.daemon = daemon
    return run


def above(limit, delay="0d", message="r {v}", clear=None):
    return f'v above {limit} for {delay} clear {limit if clear is None else clear} "{message}"'


@pytest.mark.parametrize("rule, meaning", [
    ("v above 80 for 10 min", above(80, "10min")),
    ("v above 80 for 1 h 30 min Hot", above(80, "90min", "Hot")),
    ("v above 80 for 10\tmin", above(80, "10min")),
    ("v above 80 for 1\u00a0h\u00a030\u202fmin", above(80, "90min")),
    ("v above 80 for 1,5 Hours", above(80, "90min")),
    ("v above 1,5", above(1.5)),
    ("v above 1,5 clear 1,25 'A, B'", above(1.5, message="A, B", clear=1.25)),
    ("v above 10 GB", above(10 * GIB)),
    ("v above 1,5g clear 512 MiB", above(3 * GIB // 2, clear=GIB // 2)),
    ("v above 10 gigabytes clear 512 Mebibytes", above(10 * GIB, clear=GIB // 2)),
    ("v above 8 Mb/s", above("8000000 bit/s")),
    ("v above 8 MB/s", above(8 << 20)),
    ("v above 90 RAM", above(90, message="RAM")),
    ("v above 2T", above(2048 * GIB)),
    ("v above 1,234,567", above(1234567)),
    ("v above 90 % clear 80%", above(90, clear=80)),
    ("v above 80\u00a0°C clear 75 for 5", above(80, "5s", clear=75)),
    ("v above 176°F", above(80)),
    ("v above 5 min", above("300 s")), ("{v} above 5", above(5)), ("v>5", above(5)),
    ("v above 2kW clear 900 W", above("2 kW", clear="900 W")),
    ("v above 12 V clear 11", above("12 V", clear="11 V")),
    ("v >= 5 clear 4", 'v >= 5 for 0d clear 4 "r {v}"'), ("v != on", 'v is not on for 0d "r {v}"'),
    ("v is not { total }", 'v is not {total} for 0d "r {v}"'),
    ('v is "{total}"', 'v is "{total}" for 0d "r {v}"'),
    ("{a - b} above 26h Old", '{a - b} above 93600 s for 0d clear 93600 s "Old"'),
    ("v below {a / 2} clear {a}", 'v below {a / 2} for 0d clear {a} "r {v}"'),
    ("v above 8 Mbit/s", above("8000000 bit/s")),
    ("v above 80 Overloaded", above(80, message="Overloaded")),
    ("v above 80 for 10 Hot", above(80, "10s", "Hot")),
    ('v above 80 for 10 "min"', above(80, "10s", "min")),
    ('v above 80 "clear"', above(80, message="clear")),
    ('v, ">", "0x50", Hot, "for", "1 min",', above(80, "1min", "Hot")),
    ('v is not active for 30s "Web down"', 'v is not active for 30s "Web down"'),
    ("v IS 'on battery' Mains", 'v is "on battery" for 0d "Mains"'),
    ('v is "not" A', 'v is "not" for 0d "A"'),
    (r'v above 9 "Full C:\" ; was "Disk full"', above(9, message="Full C:\\")),
    ("v is above 30 Hot", above(30, message="Hot")),
    ('v is "above" A', 'v is "above" for 0d "A"'),
    ("v is 1,5", 'v is "1,5" for 0d "r {v}"'),
    ("v is missing for 1 min Gone", 'v missing for 1min "Gone"'),
    ("v is not missing Here", 'v is not missing for 0d "Here"'),
])
def test_a_rule_means_what_it_says(check, rule, meaning):
    assert check(rule) == (meaning, "")
    assert check(meaning) == (meaning, "")


@pytest.mark.parametrize("rule, word, meaning", [
    ("v above 1,234", '"1,234"', above(1234)),
    ("v above 1 000", '"1 000"', above(1, message="000")),
    ("v above 1,5!", '"5!"', above(1, message="5!")),
    ("v above 5 for 1,500", '"1,500"', above(5, "1s", "500")),
    ("v above 5 for 10 mni", '"mni"', above(5, "10s", "mni")),
    ("v above 11 dB", '"dB"', above(11, message="dB")),
    ("v above 2 rpm", '"rpm"', above(2, message="rpm")),
    ("v above 5 for 1 month", '"month"', above(5, "1s", "month")),
    ("v is On Battery", '"On Battery"', 'v is On for 0d "Battery"'),
    ("v above ,5", '",5"', above(5)),
    ("disk2_free below 10%", "in bytes", 'disk2_free below 10 for 0d clear 10 "r {disk2_free}"'),
    ("mem above 2K A", "a percentage", 'mem above 2048 for 0d clear 2048 "A"'),
    ("Memory above 9 Full", "mean mem?", 'Memory above 9 for 0d clear 9 "Full"'),
    ("v above 2 m", '"m"', above(2 << 20)),
    ("v above 10 GB clear 8", '"8"', above(10 * GIB, clear=8 * GIB)),
    ("v above 1 clear 1,5", "clear", above(1)),
])
def test_what_is_in_doubt_loads_with_a_warning(check, rule, word, meaning):
    printed, warning = check(rule)
    assert printed == meaning and word in warning and "oledd.conf:12: alert r" in warning


@pytest.mark.parametrize("rule, word", [
    ("v above 8O", "8O"), ('v above 10 XB "Full"', "XB"), ("v above 80 Too hot", "quotes"),
    ("v above", "a limit"), ("v above 1e308T", "1e308T"), ("v above 5 for ever", "ever"),
    ("v below 10GB clear 5GB", "clear"), ("v is", "active"), ("v is not", "active"),
    ("v is on clear 5", "above"), ("v equals 5", "is not"), ("{v:d} above 5", "no unit"),
    ("v above {a +}", "missing"),
    ("v is not below 5", "with a limit"),
])
def test_a_mistake_is_named(daemons, rule, word):
    result = daemons({"alerts.r": rule}).run("--check")
    assert result.returncode == 78 and word in result.stderr


def test_rules_as_people_save_them(check):
    lines = "[panel]\nmodel = ssd1306-128x64\n[alerts]\nr = v above 80,5 °C for 10 min\n"
    for name, save in SAVED_AS.items():
        check.daemon.write("oledd.conf", save(lines))
        assert above(80.5, "10min") in check.daemon.run("--check").stdout, name


def test_a_doubt_stands_in_status_until_it_is_mended(start):
    daemon = start({"alerts.r": "v above 1,234"})
    [warning] = warnings(daemon)
    assert "1,234" in warning and daemon.log().count(warning) == 1
    daemon.configure({"alerts.r": "v above 1234"})
    daemon.reload()
    assert warnings(daemon) == []


def raised(daemon):
    daemon.do("status")
    return "alert-r" in screens(daemon)


@pytest.mark.parametrize("rule, calm, bad", [
    ("v below 30", ["31%", "n/a", None], "12%"),
    ("v above 48", ["48.0'C", "100 °F"], "48,3"),
    ("v below 10 GB", ["11G", 10 * GIB], "900 MB"),
    ("v below 5", ["5.0 Minutes"], "4.0 Minutes"),
    ("v below 5 min", ["1 h", 300], "4.0 Minutes"),
    ("v is failed", ["active", "failed again", 0, None], "Failed"),
    ("v is not active", ["active", " active\n", None], "inactive"),
    ("v is 0", [1, "none", None], 0),
    ("v is not 1,5", [1.5, "1.50"], "none"),
    ("v is 1.10.2", ["1.1"], "1.10.2"),
    ("v is not missing", [None], ""),
])
def test_when_a_rule_fires(start, rule, calm, bad):
    daemon = start({"alerts.r": rule})
    for value in calm:
        daemon.do("set", values={"v": value})
        assert not raised(daemon), value
    daemon.do("set", values={"v": bad})
    assert raised(daemon)


def test_missing_fires_for_a_value_that_expires_but_not_for_an_unread_metric(start):
    daemon = start({"alerts.r": "v missing", "alerts.s": "uptime missing"})
    daemon.do("set", values={"v": 1}, ttl=0.1)
    eventually(lambda: raised(daemon))
    assert "alert r: v is missing" in daemon.log() and "uptime" not in daemon.log()


def test_a_string_that_is_no_number_is_told_once(start):
    daemon = start({"alerts.r": "v below 30", "alerts.s": "v is x"})
    for value in "n/a", "n/a", "unknown":
        daemon.do("set", values={"v": value})
        [warning] = warnings(daemon)
    assert 'alert r: v is "n/a"' in warning and daemon.log().count("not a number") == 1
    daemon.do("set", values={"v": "50%"})
    assert warnings(daemon) == []
    daemon.do("set", values={"v": "1,234"})
    assert "1234 or 1.234" in warnings(daemon)[0]
    daemon.configure({})
    daemon.reload()
    assert warnings(daemon) == []


@pytest.mark.parametrize("typed, meant", [
    ("Temp", "temp"), ("tmep", "temp"), ("dsk2", "disk2"), ("IP", "ip"), ("disk-free", "disk_free"),
    ("tmep.sda", "temp.sda"), ("rom", "room")])
def test_a_near_miss_is_told(daemons, typed, meant):
    daemon = daemons({"alerts.r": f"{typed} above 80", "alerts.s": f"v above 1 '{{v|{{{typed}}}}}'",
                      "status.pages": "mine", "values.room": "file /dev/null"})
    daemon.write("pages/mine.json", json.dumps(
        [formatted(f"{{{typed}}}"), {"type": "bar", "w": 9, "h": 9, "source": typed}]))
    checked = daemon.run("--check")
    daemon.start().do("info")
    for said in checked.stderr, daemon.log():
        lines = [line for line in said.splitlines() if f"did you mean {meant}?" in line]
        assert len(lines) == 3 and all(f'"{typed}"' in line for line in lines)
        assert "alert r" in lines[0] and "alert s" in lines[1] and "page mine" in lines[2]
    assert checked.returncode == 0


def test_names_of_ones_own_are_left_alone(daemons):
    daemon = daemons({"values.tmp": "file /proc/sys/kernel/pid_max",
                      "alerts.r": "tmp below 1 '{ups} {id} {v} {room} {net} {ups.load}'"})
    assert daemon.run("--check").stderr == ""
    daemon.start().do("set", values={"temp2": 1})
    daemon.stop()
    daemon.configure({"alerts.r": "temp2 above 5"})
    daemon.start().do("info")
    assert "did you mean" not in daemon.log() + daemon.reload()


@pytest.mark.parametrize("setting, printed", [
    ("care.night=22-7,12:00 - 1pm", "night = 22:00-07:00, 12:00-13:00"),
    ("status.dwell=1,5 min", "dwell = 90s"), ("panel.spi_speed=1,5 MHz", "spi_speed = 1500000"),
    ("care.night=22-7 12", None), ("care.night=22-712-13", None), ("status.dwell=1,500", None),
    ("panel.spi_speed=1,500 kHz", None), ("care.night=" + "1-2 " * 17, None)])
def test_other_settings_read_numbers_alike(daemons, setting, printed):
    result = daemons().run("--check", "--set", setting)
    assert f"\n{printed}\n" in result.stdout if printed else result.returncode == 78
