"""oledctl set on a pipe."""
import json
import random
import time
from pathlib import Path

import pytest

from ctl import Peer, check_schema, done, feed, finish, oledctl_fixture, refused  # noqa: F401
from harness import SAVED_AS, eventually, same

NESTED = {"room": {"temperature": 21.5, "name": "Küche", "open": False}, "gone": None,
          "fans": [{"rpm": 900}, 7], "link quality": 87, "none": {}}
FLAT = {"room.temperature": 21.5, "room.name": "Küche", "room.open": "false", "gone": None,
        "fans.0.rpm": 900, "fans.1": 7, "link_quality": 87}
PRINTED = {
    "pairs": ("a=1\n b = two words \nc=\nd=x=y: z\ne=007\nf=12%",
              {"a": 1, "b": "two words", "c": None, "d": "x=y: z", "e": "007", "f": "12%"}),
    "apcaccess": ("DATE     : 2024-03-01 10:12:00 +0100  \nSTATUS   : ONLINE \n"
                  "BCHARGE  : 100.0 Percent\nEND APC  : 2024-03-01 10:12:05 +0100\n",
                  {"DATE": "2024-03-01 10:12:00 +0100", "STATUS": "ONLINE",
                   "BCHARGE": "100.0 Percent", "END_APC": "2024-03-01 10:12:05 +0100"}),
    "upsc": ("Init SSL without certificate database\nbattery.charge: 97\nups.status: OL CHRG\n",
             {"battery.charge": 97, "ups.status": "OL CHRG"}),
    "quotes": ("NAME=\"Debian 12\"\nID='12'\nsong=\"A\" or \"B\"\nq=\"",
               {"NAME": "Debian 12", "ID": "12", "song": '"A" or "B"', "q": '"'}),
    "colours": ("\x1b[1mMemFree:\x1b[0m\t 12 kB\n", {"MemFree": "12 kB"}),
    "other lines": ("# a=2\n\n[INFO] up\n[42]\n12:30:01 up\nhttp://host/?b=2\nsee also: c\n=3\n"
                    "{oops\n{a}=1\n" + "n" * 129 + "=1\na=1", {"a": 1}),
    "JSON lines": ('{"a":1,"b":1}\nc=3\n{"a":2}{"d":"}{"}', {"a": 2, "b": 1, "c": 3, "d": "}{"}),
    "pretty JSON": (json.dumps(NESTED, indent=2, ensure_ascii=False) + "\n", FLAT),
    "a list of objects": ('[\n{"a":1},\n{"a":2}\n]\n', {"0.a": 1, "1.a": 2}),
    "JSON that is cut off": ('{"a":1,\n{"b":2}\n{"a":"x\nc=3\n{\n "a":1\nd=4\n',
                             {"b": 2, "c": 3, "d": 4}),
    "broken JSON": ('{\n "x": None,\n "list": [\n  {"a":1}\n ]\n}\n{"b":2}', {"b": 2}),
    "no numbers": ('{"a":NaN,"b":"NaN","c":[Infinity,-Infinity,-2]}\n{"d":nan,"e":1}\n{"f":NaNs}',
                   {"a": None, "b": "NaN", "c.0": None, "c.1": None, "c.2": -2, "d": None, "e": 1}),
    "jq -C": ('\x1b[1;39m{\n  \x1b[0m\x1b[34;1m"hue"\x1b[0m\x1b[1;39m: \x1b[0m\x1b[0;39m12\x1b[0m'
              '\x1b[1;39m\n\x1b[1;39m}\x1b[0m\n', {"hue": 12}),
    "docker stats": ('\x1b[2J\x1b[H{"CPUPerc":"1.5%"}\n\x1b[2J\x1b[H{"CPUPerc":"2.5%"}\x1b[K\n',
                     {"CPUPerc": "2.5%"}),
    "jq --seq": ('\x1e{"a":1}\n\x1e{"b":2}\n', {"a": 1, "b": 2}),
    "names with spaces": ("Guest room=18.5\nGPU Temp: 61\nFront door: open\nTime to empty: 20 min\n"
                          "Device Model:     WDC WD40 EFRX 68 N32\nexport A=1\nexport=2\n"
                          "declare -x B=\"c d\"\n",
                          {"Guest_room": 18.5, "GPU_Temp": 61, "Front_door": "open", "A": 1,
                           "Time_to_empty": "20 min", "Device_Model": "WDC WD40 EFRX 68 N32",
                           "export": 2, "B": "c d"}),
    "prose": ("Connection refused\nError 404\nChapter 2\nI/O error\nand/or something else\n"
              "Error response from daemon: no such container\nFailed to connect: 111\n"
              "Note that x=5\n/usr/bin/foo not found\n12/25/2026 started\nUsage notes:\n"
              "64 bytes from 10.0.0.1: icmp_seq=1 ttl=64\nDec 25 00:11:41 pi cron: 5\n"
              "retrying in 5\nwaited 5 seconds\nDisk check: all of them look fine\na=1", {"a": 1}),
    "mosquitto_sub -v": ('shed/temp 4.5\nshed/LWT Not online: x=1\nshed/old (null)\n/a/b 2\n'
                         'rain 3\nz/Guest room {"t":1,"l":[2]}\nble/A4:C1:38/t 7\n'
                         'z/p {\n "a": 1\n}\n'
                         'z/log [INFO] up\nz/list [5]\n',
                         {"shed/temp": 4.5, "shed/LWT": "Not online: x=1", "shed/old": None,
                          "/a/b": 2, "rain": 3, "z/Guest_room.t": 1, "z/Guest_room.l.0": 2,
                          "ble/A4_C1_38/t": 7, "z/p.a": 1, "z/log": "[INFO] up", "z/list.0": 5}),
    "Prometheus": ('# HELP up Is it up: 1\nup 1\nload5 2.5e-01 1700000000000\nq NaN\n'
                   'cpu{n="0",mode="a b"} 7 1700000000000\n'
                   'fs{e="",m="/\\"}=,",} 8\nr:s{} +Inf\n',
                   {"up": 1, "load5": 0.25, "q": None, "cpu.0.a_b": 7, 'fs./"_=,': 8, "r_s": None}),
    "spaces in topics": ("h/Living Room/temp 21.5\nh/Room 2/Big Lamp/state not on\nh/A b/c=1\n"
                         "h/wind 12 km/h NW\nh/song AC/DC live\nh/at 12/25/2026 10:00\n"
                         "h/log cannot open etc/x now\nh/url http://a/b c\nh/unit in m/s\n",
                         {"h/Living_Room/temp": 21.5, "h/Room_2/Big_Lamp/state": "not on",
                          "h/A_b/c": 1, "h/wind": "12 km/h NW", "h/song": "AC/DC live",
                          "h/at": "12/25/2026 10:00", "h/log": "cannot open etc/x now",
                          "h/url": "http://a/b c", "h/unit": "in m/s"}),
    "colons": ("job:rate:5m 0.3\njob:http_up 1 1700000000000\n:mem:sum 2\nstate:error 5\n"
               "time:12:30 5\nmac:b8:27:eb:01:02:03 -70\nload_1: 4\nx:a:b c\n",
               {"job_rate_5m": 0.3, "job_http_up": 1, "_mem_sum": 2, "state": "error 5",
                "time": "12:30 5", "mac": "b8:27:eb:01:02:03 -70", "load_1": 4, "x": "a:b c"}),
    "long numbers": ('{"id":1234567890123456789,"n":123456789012345,"x":"1.0","v":1.10}',
                     {"id": "1234567890123456789", "n": 123456789012345, "x": "1.0", "v": 1.1}),
    "too much": ("a=" + "é" * 3000 + '\n{"b":1e999}', {"a": "é" * 2048, "b": None}),
}

WARNINGS = {"other lines": 2, "JSON that is cut off": 1, "broken JSON": 1, "no numbers": 1,
            "too much": 1, "Prometheus": 1}


@pytest.fixture
def values(oledctl):
    def run(data, *options, warnings=0):
        result = oledctl("set", "-", "--print", *options, input=data)
        assert (result.returncode, result.stderr.count(b"\n")) == (0, warnings), result.stderr
        check_schema(json.loads(result.stdout))
        return json.loads(result.stdout)["values"]
    return run


def held(daemon, *names):
    return [daemon.do("values")["values"].get(name) for name in names]


@pytest.mark.parametrize("kind", PRINTED)
def test_what_programs_print(values, kind):
    text, wanted = PRINTED[kind]
    for save in SAVED_AS.values():
        assert values(save(text), warnings=WARNINGS.get(kind, 0)) == wanted


def test_it_does_not_matter_how_the_input_is_cut(oledctl):
    kinds = "pretty JSON", "no numbers", "broken JSON", "jq -C", "docker stats", "upsc", \
        "mosquitto_sub -v"
    texts, wanted = zip(*(PRINTED[kind] for kind in kinds))
    client, rng = oledctl.start("set", "-", "--print"), random.Random(1)
    data = "\n".join(texts).encode()
    while data:
        size = rng.randint(1, 5)
        feed(client, data[:size])
        data = data[size:]
        time.sleep(0.001)
    assert json.loads(finish(client).stdout)["values"] == {
        name: value for each in wanted for name, value in each.items()}


def test_a_file_with_a_byte_order_mark_that_is_read_again(values):
    assert values(b"".join(f'{{"a":{n}}}'.encode("utf-8-sig") for n in (1, 2))) == {"a": 2}


def test_options(oledctl, values):
    for prefix, name in [("ups", "ups.a"), ("ups.", "ups.a"), ("ups_", "ups_a"), ("", "a")]:
        assert values(b"a=1", "--prefix", prefix) == {name: 1}
        assert oledctl.request("set", "a=1", "--prefix", prefix)["values"] == {name: 1}
    assert values(b'a=1.10\n{"b":2.50}', "--string") == {"a": "1.10", "b": "2.50"}
    assert "--prefix" in refused(oledctl("set", "-", "--prefix", "my ups"), 2)


def test_nothing_or_too_much_is_an_error(daemon):
    def error(data):
        return refused(daemon.ctl("set", "-", input=data), 1)
    assert "found no value" in error(b"") and "found no value" in error(b"<html>\n")
    assert "trailing comma" in error(b'{"a":1,}')
    assert "1 MiB" in error(json.dumps({"a": "x" * 2**21}).encode())
    assert "16384 values" in error(json.dumps({"a": [0] * 40_000}).encode())


def test_all_that_the_daemon_can_hold(daemon):
    most = {f"v{n}": str(n).ljust(1500, "x") for n in range(1024)}
    lines = "".join(f"{name}={value}\n" for name, value in most.items())
    done(daemon.ctl("set", "-", "--timeout", "1m", input=lines.encode()))
    assert most.items() <= daemon.do("values")["values"].items()


def test_a_burst_fills_a_graph(daemon):
    samples = [n * n % 17 for n in range(200)]
    done(daemon.ctl("set", "-", input="".join(f"a={n}\n" for n in samples).encode()))
    for sample in samples:
        daemon.do("set", values={"b": sample})
    graph = {"type": "graph", "w": 128, "h": 64}
    assert same(daemon.draw({**graph, "source": "a"}), daemon.draw({**graph, "source": "b"}))


def test_an_object_goes_whole_as_soon_as_it_closes(oledctl):
    with oledctl.listen() as listener:
        client, peer = oledctl.start("set", "-", "--ttl", "1h"), Peer(listener)
    feed(client, b'{"a":1,\n"b":2}')
    request = peer.read()
    assert request == {"cmd": "set", "values": {"a": 1, "b": 2}, "ttl": pytest.approx(3600, abs=60)}


def test_a_stalled_daemon_does_not_hold_up_the_pipe(oledctl):
    with oledctl.listen() as listener:
        client, peer = oledctl.start("set", "-"), Peer(listener)
    feed(client, b"rare=1\n" + b"".join(b"often=%d\n" % n for n in range(50_000)))
    client.stdin.close()
    requests = [request["values"] for request in peer.serve()]
    assert len(requests) < 1000 and requests[-1]["often"] == 49_999 and requests[0]["rare"] == 1


@pytest.mark.parametrize("state_is_lost", [False, True])
def test_across_a_restart(oledctl, daemon, state_is_lost):
    client = oledctl.start("--socket", daemon.path, "set", "-", "--timeout", "1m")
    feed(client, b"a=1\nb=1\n")
    eventually(lambda: held(daemon, "a", "b") == [1, 1])
    daemon.stop()
    if state_is_lost:
        Path(f"{daemon.path}.state").unlink()
    feed(client, b"b=2\n")
    daemon.start()
    done(finish(client, b"c=3"))
    assert held(daemon, "a", "b", "c") == [1, 2, 3]


def test_a_value_whose_time_is_up_does_not_come_back(oledctl):
    with oledctl.listen() as listener:
        client, peer = oledctl.start("set", "-", "--ttl", "1s"), Peer(listener)
        feed(client, b"old=1\n")
        assert peer.read()["values"] == {"old": 1}
        peer.close()
        peer = Peer(listener)
    assert peer.read() == {"cmd": "values"}
    time.sleep(1.1)
    peer.answer(values={})
    client.stdin.close()
    assert peer.serve() == []


def test_a_prefix_from_a_field(oledctl, values):
    rows = [{"Name": "my app", "cpu": 1, "m": {"id": 7}}, {"Name": "db", "cpu": 2, "m": {"id": 8}}]
    for text in json.dumps(rows), "\n".join(map(json.dumps, rows)):
        assert values(text.encode(), "--prefix", "{Name}", "--only", "cpu") == \
            {"my_app.cpu": 1, "db.cpu": 2}
        assert values(text.encode(), "--prefix", "c{m.id}_", "--only", "c7_c*") == {"c7_cpu": 1}
    assert values(b'{"a":1}\nb=2\n{"n":"x"}', "--prefix", "{n}", warnings=1) == {"x.n": "x"}
    for words in ("-", "--prefix", "{n"), ("a=1", "--prefix", "{n}"), ("a=1", "--only", "a"):
        assert "--prefix" in refused(oledctl("set", *words), 2)


def test_whole_lines(oledctl, values):
    for line, value in ("a=b: c", "a=b: c"), ('{"a":1}', '{"a":1}'), (" 21.5 ", 21.5):
        assert values(f"first\r\n{line}\r\n\n".encode(), "--as", "n", "--prefix", "p") == \
            {"p.n": value}
    assert "--as" in refused(oledctl("set", "-", "--as", "a b"), 2)


def test_only(oledctl, values):
    assert values(b"a1=1\nb=2\nc#=3\nc4=4", "--only", "a*|c#") == {"a1": 1, "c#": 3}
    assert "--only x*" in refused(oledctl("set", "-", "--print", "--only", "x*", input=b"a=1"), 1)


def chip(name, degrees):
    return f"{name}\nAdapter: PCI adapter\nComposite:\n  temp1_input: {degrees}\n\n"


@pytest.mark.parametrize("text, warning", [
    ('{"a":1}\n{"a":2,}\n{"a":3,}\n', "line 2: skipped JSON"),
    ('a=1\r\n{"a":2\r\n{"a":3}\n', "line 2: skipped JSON"),
    ('a=1\n{\n"a":1,\n"b":x}\n', "line 4: skipped JSON"),
    ('a=1\nz/x {"a":1,}\n', "line 2: skipped JSON"),
    (f'a=1\n{{"b":"{"x" * 2**21}"}}\n' * 2, "line 2: skipped an object"),
    ('{"a b":1,"a_b":2,"c":1,"c":2}', "line 1: a_b is there more than once"),
    (chip("nvme-1", 35) + chip("nvme-2", 61), "is there more than once"),
    (chip("nvme-1", 35) + chip("nvme-1", 36), ""),
    ('q{le="+Inf"} 1\nb +Inf\nc -Inf\n', "line 2: b is not a finite number"),
], ids=range(9))
def test_one_warning_for_each_kind(oledctl, text, warning):
    result = oledctl("set", "-", "--print", input=text.encode())
    assert (result.returncode, result.stderr.count(b"\n")) == (0, bool(warning))
    assert warning in result.stderr.decode()


@pytest.mark.parametrize("pipes", [1, 2])
@pytest.mark.parametrize("prefix", ["", "p*."])
def test_what_shrinks_leaves_nothing_behind(daemon, pipes, prefix):
    others = {"jobs.note": 1, "jobs.5min": 1, "fault_count": 1, "1wire.t": 1}
    daemon.do("set", values={prefix + name: 1 for name in others} | {"pp.jobs.1.id": 1})
    lines = [b'{"jobs":[{"id":1,"why":"x"},{"id":2}],"fault":{"a":{"b":1}},'
             b'"s":{"t":1,"h":2},"e":[1]}',
             b'{"jobs":[{"id":2}],"fault":null,"s":{"t":3},"e":[]}']
    for data in lines if pipes == 2 else [b"\n".join(lines)]:
        done(daemon.ctl("set", "-", "--prefix", prefix, input=data))
    left = {**others, "jobs.0.id": 2, "s.t": 3, "s.h": 2}
    gone = dict.fromkeys(["jobs.0.why", "jobs.1.id", "fault.a.b", "e.0"])
    assert held(daemon, *(prefix + name for name in left | gone)) == list((left | gone).values())
    assert held(daemon, "pp.jobs.1.id") == [1]


def test_a_list_at_the_top_and_a_filtered_list(daemon):
    others = "1wire", "192.168.1.1", "1.1.1.1.ms", "2024.total", "404", "01.t"
    daemon.do("set", values=dict.fromkeys(others, 1))
    done(daemon.ctl("set", "-", input=b'[{"a":1,"b":1},{"a":2,"b":2}]'))
    done(daemon.ctl("set", "-", "--only", "*.a", input=b'[{"a":3,"b":3}]'))
    assert held(daemon, "0.a", "0.b", "1.a", "1.b") == [3, 1, None, 2]
    done(daemon.ctl("set", "-", input=b"[]"))
    assert held(daemon, "0.a", "1.b", *others) == [None, None] + [1] * len(others)
    done(daemon.ctl("set", "-", input=b'10.0.0.1=up\n[{"a":1},null,{"a":1}]'))
    done(daemon.ctl("set", "-", input=b"[]"))
    assert held(daemon, "10.0.0.1", "2.a") == ["up", None]


def test_a_name_may_come_again_after_a_null_that_did_nothing(daemon):
    def accepted(members):
        return daemon.client.raw(b'{"cmd":"set","values":{%s}}' % members)["ok"]
    assert accepted(b'"a":null,"a":null,"a":1') and held(daemon, "a") == [1]
    assert not accepted(b'"a":null,"a":2') and not accepted(b'"b":1,"b":null')


def test_removing_by_pattern(daemon):
    names = "dev1", "dev*", "dev#", "de", "p.dev"
    done(daemon.ctl("set", *(f"{name}=1" for name in names)))
    done(daemon.ctl("set", "dev\\*=", "*#="))
    assert held(daemon, *names) == [1, None, None, 1, 1]
    done(daemon.ctl("set", "-", input=b"dev*=\n"))
    done(daemon.ctl("set", "--prefix", "p", "d*="))
    assert held(daemon, *names) == [1, None, None, 1, None]
    done(daemon.ctl("set", "dev*="))
    assert held(daemon, *names) == [None, None, None, 1, None]


def test_at_the_limit_a_stream_goes_on(daemon):
    daemon.do("set", values={"zz": 0})
    lines = "".join(f"n{n}={n}\n" for n in range(70_000)) + "zz=1\nn0=5\n"
    result = daemon.ctl("set", "-", "--timeout", "1m", input=lines.encode())
    assert "limit of 16384" in refused(result, 1)
    assert held(daemon, "zz", "n0", "n1", "n69999") == [1, 5, 1, None]


def test_small_numbers_have_no_exponent(daemon):
    numbers = {"a": "0.00001234", "b": "-0.00000005", "c": "0.1", "d": "1e-300", "e": "-12"}
    done(daemon.ctl("set", *(f"{name}={number}" for name, number in numbers.items())))
    rows = [line.split() for line in done(daemon.ctl("values")).splitlines()]
    daemon.stop()
    for name, number in numbers.items():
        assert [name, number] in rows and f"[{number}]" in Path(f"{daemon.path}.state").read_text()
