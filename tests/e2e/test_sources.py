"""Values from files."""
import json
import os
import select
import subprocess
import time

import pytest

from agent import agents_fixture, as_root, commons_fixture, reason, value  # noqa: F401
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
    wanted = {"fifo": "oledctl set -", "folder": "Is a directory", "zero": "empty",
              "long": "4096 bytes"}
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


def warnings(daemon):
    return "\n".join(daemon.do("status")["warnings"])


def members(daemon, name):
    return {key[len(name) + 1:]: each for key, each in daemon.do("values")["values"].items()
            if key.startswith(name + ".")}


@pytest.fixture(params=["file {}", 'run "cat {}"'], ids=["file", "run"])
def either(request, start, agents, commons):
    """either(contents, clauses) gives a daemon whose sources read those texts, in both ways."""
    def make(contents, clauses=None, settings=None):
        settings = dict(settings or {})
        for name, content in contents.items():
            path = commons / name
            path.write_bytes(content if isinstance(content, bytes) else content.encode())
            clause = (clauses or {}).get(name, "")
            settings[f"values.{name}"] = f"{request.param.format(path)} {clause}"
        daemon = start(settings)
        daemon.agent = agents(daemon)
        return daemon
    return make


def test_match_takes_the_first_group(either):
    probe = "a3 01 : crc=f1 YES\r\na3 01 t=-1250\r\n"
    cases = {
        "probe": (probe, '"t=(-?[0-9]+)" scale 0.001', -1.25),
        "checked": (probe.encode("utf-16"), r'"YES\n.*t=(\S+)$"', -1250),
        "firmware": ("temp=48.5'C\n", r'"=([\d.]+)\'C"', 48.5),
        "degrees": ("Core 0:\t+45.5°C", r'"\t\+([0-9.]+).C"', 45.5),
        "marks": ('a; "b" #7; 8', r'"; \"b\" #(\d);" ; why', 7),
        "first": ("t=1 t=2\nt=3\n", '"t=([0-9])"', 1),
        "whole": ("up 12 days", "'[[:digit:]]+'", 12),
        "escaped": ("[a-b]", r'"\[([\w\-]+)\]"', "a-b"),
        "far": ("x=1 " * 200_000 + "\nx=23456\n", r'"^x=(\d{2,})"', 23456),
        **{f"seam{n}": ("." * n + "123456 rpm" + "." * 5000, r'"(\d+) rpm"', 123456)
           for n in (2045, 4093)},
    }
    daemon = either({name: case[0] for name, case in cases.items()},
                    {name: f"match {case[1]}" for name, case in cases.items()})
    eventually(lambda: set(cases) <= set(daemon.do("values")["values"]))
    assert {name: value(daemon, name) for name in cases} == \
        {name: case[2] for name, case in cases.items()}


def test_a_match_that_fails_says_why_without_the_text(either):
    daemon = either({"none": "secret", "long": "x" * 9000, "slow": "a" * 1_000_000},
                    {"none": 'match "t=(.*)"', "long": 'match "(x+)"', "slow": 'match "(a*)a*b"'})
    for name, words in {"none": "found nothing", "long": "2 KiB", "slow": "over 1 s"}.items():
        eventually(lambda: words in reason(daemon, name))
    assert "secret" not in warnings(daemon)


def test_a_star_in_the_path(daemons):
    daemon = daemons({"values.t": "file [w]*/t every 20ms", "values.own": "file a*"})
    for name, content in {"[w]2/t": "2", "w3/t": "3", "a*": "own", "a!": "other"}.items():
        daemon.write(name, content)
    daemon.start()
    eventually(lambda: value(daemon, "t") == 2 and value(daemon, "own") == "own")
    assert not warnings(daemon)
    daemon.write("[w]1/t", "1")
    eventually(lambda: value(daemon, "t") == 1)
    assert "2 files match" in warnings(daemon)


def test_a_fifo_and_a_terminal_are_never_opened(daemons):
    master, slave = os.openpty()
    daemon = daemons({"values.pipe": "file pi* every 10ms",
                      "values.tty": f"file {os.ttyname(slave)}"})
    os.mkfifo(daemon.folder / "pipe")
    writer = subprocess.Popen(["sh", "-c", "echo 1 >pipe"], cwd=daemon.folder)
    os.write(master, b"5\n")
    daemon.start()
    assert "is a FIFO" in eventually(lambda: reason(daemon, "pipe"))
    assert "is a device" in eventually(lambda: reason(daemon, "tty"))
    assert writer.poll() is None and (daemon.folder / "pipe").read_text() == "1\n"
    assert writer.wait() == 0 and select.select([slave], [], [], 0)[0]
    os.close(master)
    os.close(slave)


@pytest.mark.parametrize("whole, partial, name", [
    ("30\n", "", "v"), ('{"t": 30, "u": 1}', '{"t": 3', "v.t")])
def test_the_reading_survives_a_short_gap_but_not_a_long_one(daemons, whole, partial, name):
    daemon = reading(daemons, {"v": whole}, "every 10ms")
    eventually(lambda: value(daemon, name))
    began = time.monotonic()
    daemon.write("v", partial)
    eventually(lambda: value(daemon, name) != 30)
    assert time.monotonic() - began >= 3
    assert value(daemon, name) is None and "value v" in warnings(daemon)


def test_a_file_that_is_empty_at_first_is_soon_read_again(daemons):
    daemon = reading(daemons, {"v": ""}, "every 1h")
    eventually(lambda: reason(daemon, "v"))
    daemon.write("v", "1")
    eventually(lambda: value(daemon, "v") == 1)


def test_json_sets_a_value_for_each_key(either):
    data = {"dns": {"total": 12, "share": "1.50 °"}, "up": True, "ids": [12345678901234567890]}
    line = json.dumps(data, ensure_ascii=False)
    pretty = json.dumps(data, indent="\t", ensure_ascii=False) + "\n"
    contents = {"line": line, "lines": f"{line}\n\n",
                "wide": "\n" + line[:-1] + " " * 30000 + "}",
                **{f"saved{n}": save(pretty) for n, save in enumerate(SAVED_AS.values())}}
    daemon = either({**contents, "log": "[3] done", "braces": "{a}"})
    for name in contents:
        assert eventually(lambda: members(daemon, name)) == {
            "dns.total": 12, "dns.share": "1.50 °", "up": "true", "ids.0": "12345678901234567890"}
        assert json.loads(value(daemon, name))["dns"] == data["dns"]
    assert value(daemon, "line") == value(daemon, "lines") == line
    eventually(lambda: (value(daemon, "log"), value(daemon, "braces")) == ("[3] done", "{a}"))
    assert not members(daemon, "log") and not warnings(daemon)


def test_lines_of_json_are_a_list(either, commons):
    two = '{"n": "a"}\r\n\r\n{"n": "b"}\r\n'
    daemon = either({"v": two, "bare": two, "torn": two + '{"n', "whole": '[{"n": "a"}]'},
                    {"v": "list every 20ms", "torn": "list", "whole": "list"})
    for name in "v", "bare", "torn":
        eventually(lambda: members(daemon, name) == {"0.n": "a", "1.n": "b"})
    eventually(lambda: members(daemon, "whole") == {"0.n": "a"})
    bare, torn = sorted(warnings(daemon).splitlines())
    assert 'add the word "list"' in bare and "line 4 is not JSON" in torn
    assert value(daemon, "v") == '{"n": "a"}'
    (commons / "v").write_text('{"n": "b"}\n')
    eventually(lambda: members(daemon, "v") == {"0.n": "b"})
    assert " every 20ms list\n" in daemon.run("--check").stdout
    assert "cannot have" in daemon.run("--check", "--set", "values.x=file x list scale 2").stderr


def test_json_leaves_nothing_stale_and_spares_other_values(either, commons):
    daemon = either({"v": '{"a": [1, 2], "b": 3, "own": 0}', "v.own": "9"}, {"v": "every 20ms"})
    eventually(lambda: members(daemon, "v") == {"a.0": 1, "a.1": 2, "b": 3, "own": 9})
    daemon.do("set", values={"v.client": 8})
    for content, left in ('{"a": [4]}', {"a.0": 4}), ('{\n"a": [', {}), ("[5]", {"0": 5}):
        (commons / "v").write_text(content)
        eventually(lambda: members(daemon, "v") == {**left, "own": 9, "client": 8})
        assert left or "of the JSON" in eventually(lambda: reason(daemon, "v"))
    daemon.configure({})
    daemon.reload()
    daemon.agent.reload()
    eventually(lambda: members(daemon, "v") == {"client": 8})


def test_a_new_agent_removes_the_keys_of_the_old_one(start, agents):
    daemon = start({"values.v": 'run "echo [1]" every 1h'})
    daemon.do("set", values={"v.1": 2})
    agents(daemon)
    eventually(lambda: members(daemon, "v") == {"0": 1})


def test_the_limits_of_json(either):
    daemon = either({"most": json.dumps([1000] * 4096), "many": json.dumps([1] * 4097),
                     "heavy": json.dumps(["x" * 4000] * 40), "huge": json.dumps(["x" * 2**21]),
                     "deep": "[" * 20 + "]" * 20})
    eventually(lambda: len(members(daemon, "most")) == 4096)
    for name, words in {"many": "4096 values", "heavy": "128 KiB", "huge": "1 MiB",
                        "deep": "JSON"}.items():
        eventually(lambda: any(line.startswith(f"value {name}") and words in line
                               for line in warnings(daemon).splitlines()))
        assert not members(daemon, name)


def test_a_name_works_as_typed_and_in_lower_case(either):
    daemon = either({"cpuTemp": "41", "Pi": '{"Fans": [7]}'}, settings={
        "alerts.hot": "cpuTemp above 90", "alerts.fan": "Pi.Fans.0 above 90"})
    eventually(lambda: value(daemon, "cputemp") and value(daemon, "pi"))
    assert same(daemon.draw(formatted("{cpuTemp} {cputemp} {Pi.Fans.0} {pi.Fans.0}")),
                daemon.draw(text("41 41 7 7")))
    daemon.do("remove")
    pages = []
    for line in "each Pi.Fans.* text {*}", "each pi.Fans.* text {*}":
        done(daemon.ctl("page", "-", input=line.encode()))
        pages.append(daemon.shot())
    assert same(*pages) and pages[0].getbbox()
    result = daemon.run("--check")
    assert "\ncputemp = " in result.stdout and "did you mean" not in result.stderr


def test_a_preview_has_the_keys_of_a_file(daemons):
    daemon = daemons({"values.Stats": "file stats"})
    daemon.write("stats", json.dumps({"dns": {"total": 12}}, indent=1))
    daemon.write("a.page", "big {Stats.dns.total}")
    keyed, given = (daemon.ctl("preview", "--config", daemon.config, daemon.folder / "a.page", "-",
                               *words) for words in ([], ["Stats.dns.total=12"]))
    assert (keyed.returncode, keyed.stderr) == (0, b"") and keyed.stdout == given.stdout


def test_status_names_the_rules_that_a_failure_silences(start, agents):
    daemon = start({
        "values.Web": 'run "echo inactive; exit 3"', "values.quiet": "run false",
        "values.disk": "file none", "values.fine": 'run "echo 1"',
        "alerts.down": "Web is not active", "alerts.key": "disk.temp above 50",
        "alerts.gone": "web missing for 1h", "alerts.other": "fine above 5 '{web}'"})
    agents(daemon)
    eventually(lambda: value(daemon, "fine") and "status 1" in reason(daemon, "quiet"))
    eventually(lambda: "|| true" in reason(daemon, "web") and reason(daemon, "disk"))
    assert "|| true" not in reason(daemon, "quiet") and "inactive" not in warnings(daemon)
    assert [line for line in warnings(daemon).splitlines() if line.startswith("alert")] == [
        f"alert {rule} cannot fire, because its source {source} is failing"
        for rule, source in (("down", "web"), ("key", "disk"))]


def test_status_names_the_rules_whose_key_is_not_there(either):
    rules = {"typo": "j.tmep above 30", "star": "j.fans.*.rmp below 1", "limit": "cpu above {j.x}",
             "good": "J.temp above 30", "all": "j.fans.*.rpm below 1", "gone": "j.y missing for 1h"}
    daemon = either({"j": '{"temp": 1, "fans": [{"rpm": 9}]}'},
                    settings={f"alerts.{name}": rule for name, rule in rules.items()})
    eventually(lambda: value(daemon, "j"))
    assert warnings(daemon).splitlines() == [
        f"alert {rule} cannot fire, because its source j gives no value {name}"
        for rule, name in (("typo", "j.tmep"), ("star", "j.fans.*.rmp"), ("limit", "j.x"))]
    daemon.do("set", values={"j.tmep": 1})
    assert "typo" not in warnings(daemon)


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
