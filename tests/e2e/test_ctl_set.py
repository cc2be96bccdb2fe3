"""oledctl set on a pipe."""
import json
import random
import time
from pathlib import Path

import pytest

from ctl import Peer, done, feed, finish, oledctl_fixture, refused  # noqa: F401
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
                   "BCHARGE": "100.0 Percent"}),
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
    "too much": ("a=" + "é" * 3000 + '\n{"b":1e999}', {"a": "é" * 2048, "b": None}),
}


@pytest.fixture
def values(oledctl):
    return lambda data, *options: oledctl.request("set", "-", *options, input=data)["values"]


def held(daemon, *names):
    return [daemon.do("values")["values"].get(name) for name in names]


@pytest.mark.parametrize("kind", PRINTED)
def test_what_programs_print(values, kind):
    text, wanted = PRINTED[kind]
    for save in SAVED_AS.values():
        assert values(save(text)) == wanted


def test_it_does_not_matter_how_the_input_is_cut(oledctl):
    kinds = "pretty JSON", "no numbers", "broken JSON", "jq -C", "docker stats", "upsc"
    texts, wanted = zip(*(PRINTED[kind] for kind in kinds))
    client, rng = oledctl.start("set", "-", "--print"), random.Random(1)
    data = "\n".join(texts).encode()
    while data:
        size = rng.randint(1, 5)
        feed(client, data[:size])
        data = data[size:]
        time.sleep(0.001)
    assert json.loads(done(finish(client)))["values"] == {
        name: value for each in wanted for name, value in each.items()}


def test_a_file_with_a_byte_order_mark_that_is_read_again(values):
    assert values(b"".join(f'{{"a":{n}}}'.encode("utf-8-sig") for n in (1, 2))) == {"a": 2}


def test_options(oledctl, values):
    for prefix, name in [("ups", "ups.a"), ("ups.", "ups.a"), ("ups_", "ups_a"), ("", "a")]:
        assert values(b"a=1", "--prefix", prefix) == {name: 1}
        assert oledctl.request("set", "a=1", "--prefix", prefix)["values"] == {name: 1}
    assert values(b'a=1.10\n{"b":2}', "--string") == {"a": "1.10", "b": "2"}
    assert "--prefix" in refused(oledctl("set", "-", "--prefix", "my ups"), 2)


def test_nothing_or_too_much_is_an_error(daemon):
    def error(data):
        return refused(daemon.ctl("set", "-", input=data), 1)
    assert "found no value" in error(b"") and "found no value" in error(b"<html>\n")
    assert "trailing comma" in error(b'{"a":1,}')
    assert "1 MiB" in error(json.dumps({"a": "x" * 2**21}).encode())
    assert "1024 values" in error(json.dumps({"a": [0] * 1025}).encode())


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
