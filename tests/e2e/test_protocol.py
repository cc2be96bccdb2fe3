"""Framing, refusals and replies, as oledd-protocol(7) gives them."""
import json
import re
import socket

import jsonschema
import pytest

from ctl import check_schema
from harness import ROOT, Client, eventually, picture, same, text

DOCS = [ROOT / "README.md", *ROOT.glob("docs/*.scd")]
EXAMPLES = [line for path in DOCS
            for line in re.findall(r'^\s*(\{"cmd".*)$', path.read_text(), re.M)]


def item(**fields):
    return {"cmd": "draw", "items": [{"type": "pixel"}, fields]}


# The schema refuses these too.
MALFORMED = [
    ({}, "cmd"),
    ({"cmd": "drwa"}, "cmd"),
    ({"cmd": 5}, "cmd"),
    ({"CMD": "info"}, "cmd"),
    ({"cmd": "info", "extra": 1}, "extra"),
    ({"cmd": "draw"}, "items"),
    ({"cmd": "draw", "items": {}}, "items"),
    ({"cmd": "draw", "items": [3]}, "items[0]"),
    ({"cmd": "draw", "items": [], "ttl": 0}, "ttl"),
    ({"cmd": "draw", "items": [], "ttl": "5"}, "ttl"),
    ({"cmd": "draw", "items": [], "ttl": 1e300}, "ttl"),
    ({"cmd": "draw", "items": [], "ttl": 5, "keep": True}, "keep"),
    ({"cmd": "draw", "items": [], "screen": ""}, "screen"),
    ({"cmd": "draw", "items": [], "screen": "a\nb"}, "screen"),
    ({"cmd": "draw", "items": [], "priority": "high"}, "priority"),
    ({"cmd": "draw", "items": [], "append": 1}, "append"),
    ({"cmd": "draw", "items": [], "layouts": [{"width": 999, "items": [{}]}]},
     "layouts[0].items[0].type"),
    ({"cmd": "set", "values": []}, "values"),
    ({"cmd": "set", "values": {"a": 1, "b": True}}, "values.b"),
    ({"cmd": "set", "values": {"a": 1, "b c": 1}}, "values.b c"),
    ({"cmd": "log"}, "line"),
    ({"cmd": "show"}, "screen"),
    ({"cmd": "power", "state": "dim"}, "state"),
    ({"cmd": "display", "invert": True, "brightness": 101}, "brightness"),
    ({"cmd": "subscribe", "events": ["frames"]}, "events"),
    (item(type="blob"), "items[1].type"),
    (item(type="rect", w="wide", h=8), "items[1].w"),
    (item(type="rect", w=-1, h=8), "items[1].w"),
    (item(type="rect", w=8), "items[1].h"),
    (item(type="pixel", x=1.5), "items[1].x"),
    (item(type="pixel", x=32768), "items[1].x"),
    (item(type="pixel", y=-32768), "items[1].y"),
    (item(type="pixel", x=None), "items[1].x"),
    (item(type="pixel", w=1), "items[1].w"),
    (item(type="pixel", color="red"), "items[1].color"),
    (item(type="pixel", id=[]), "items[1].id"),
    (item(type="polygon", points=[[0, 0], [1, 1]]), "items[1].points"),
    (item(type="polygon", points=[[0, 0], [1, 1], [1]]), "items[1].points[2]"),
    (item(type="bitmap", w=8, h=1), "items[1].data"),
    (item(type="bitmap", w=8, h=1, frames=[{"data": "AA==", "delay": 0.001}]),
     "items[1].frames[0].delay"),
    (item(type="text"), "items[1].text"),
    (item(type="text", text="a", format="b"), "items[1].format"),
    (item(type="text", text="a", scale=0), "items[1].scale"),
    (item(type="bar", w=9, h=9), "items[1].value"),
    (item(type="bar", w=9, h=9, value=1, values=[1]), "items[1].values"),
    (item(type="graph", w=9, h=9, values=[1, "2"]), "items[1].values[1]"),
    (item(type="icon", name="cat"), "items[1].name"),
]
UNUSABLE = [
    (item(type="bitmap", w=8, h=2, data="AA=="), "items[1].data"),
    (item(type="bitmap", w=8, h=1, data="!!"), "items[1].data"),
    (item(type="bitmap", w=32767, h=32767, data=""), "items[1].data"),
    (item(type="text", text="a", font="comic"), "items[1].font"),
    (item(type="text", format="{cpu"), "items[1].format"),
    (item(type="text", format="{cpu:%n}"), "items[1].format"),
    (item(type="bar", w=9, h=9, value=1, min=5, max=5), "items[1].max"),
    (item(type="qr", text="x" * 500), "items[1].text"),
]


def test_a_refusal_names_the_field_and_changes_nothing(daemon):
    before = daemon.draw(text("kept"))
    for request, field in MALFORMED + UNUSABLE:
        reply = daemon.client.raw(json.dumps(request).encode())
        assert (reply["ok"], reply["error"], reply["field"]) == (False, "invalid", field), request
        assert reply["message"]
    assert same(daemon.shot(), before)
    assert "a" not in daemon.do("values")["values"]


def test_the_schema_agrees():
    for request, _ in MALFORMED:
        with pytest.raises(jsonschema.ValidationError):
            check_schema(request)
    for request, _ in UNUSABLE:
        check_schema(request)


def test_the_schema_knows_the_icons(daemon):
    schema = json.loads((ROOT / "proto/request.schema.json").read_text())
    assert schema["$defs"]["icon"]["properties"]["name"]["enum"] == daemon.do("info")["icons"]


def test_the_examples_in_the_manual(start, tmp_path):
    daemon = start(env={"STATE_DIRECTORY": str(tmp_path)})
    assert EXAMPLES
    for line in EXAMPLES:
        check_schema(json.loads(line))
        assert daemon.client.raw(line.encode())["ok"], line


def test_what_cjson_would_let_through(daemon):
    for line in [b"{} junk", b'{"cmd":"info"}{}', b'{"cmd\\u0000x":"info"}', b'{"cmd":"info\0"}',
                 b'{"cmd":"log","line":"\xff"}', b'{"cmd":"log","line":"\\uZZZZ"}', b"\0",
                 b'{"cmd":"log","line":"\x1b"}', b'{"cmd":"display","brightness":01}', b"{"]:
        assert daemon.client.raw(line)["error"] == "syntax", line
    for line in [b"[]", b"5", b'{"cmd":"info","cmd":"info"}', b'{"cmd":"set","values":{"a":1e999}}',
                 b'{"cmd":"set","values":{"a":1,"a":2}}']:
        assert daemon.client.raw(line)["error"] == "invalid", line


def test_a_mistyped_word_gets_a_suggestion(daemon):
    assert "did you mean draw?" in daemon.ask("drwa")["message"]
    assert "did you mean color?" in daemon.ask("draw", items=[text("a", colour="on")])["message"]


@pytest.mark.parametrize("id", [7, "é\n", None, {"a": [1]}, 12345678901234567890123, 0.1 + 0.2])
def test_the_id_comes_back(daemon, id):
    for cmd in ("info", "values", "nonsense"):
        assert daemon.ask(cmd, id=id)["id"] == id
    assert daemon.ask("draw", id=id, items=[], wait=True)["id"] == id


def test_replies_come_in_order_after_a_half_close(daemon):
    kinds = [{"cmd": "next"}, {"cmd": "draw", "items": [], "wait": True}, {"cmd": "bad"}] * 50
    lines = [json.dumps({**kind, "id": n}) for n, kind in enumerate([{"cmd": "values"}] + kinds)]
    daemon.client.socket.sendall("\r\n \n".join(lines).encode("utf-8-sig"))
    daemon.client.socket.shutdown(socket.SHUT_WR)
    assert [json.loads(line)["id"] for line in daemon.client.lines] == list(range(len(lines)))


def test_a_client_that_does_not_stay_for_replies_loses_nothing(daemon):
    hasty = Client(daemon.path)
    hasty.socket.sendall(b"".join(b'{"cmd":"set","values":{"n":%d}}\n' % n for n in range(20001)))
    hasty.close()
    eventually(lambda: daemon.do("values")["values"].get("n") == 20000)


def test_info(start):
    info = start({"panel.model": "zjy091-2832tswfg02", "panel.rotate": 90}).do("info")
    assert (info["protocol"], info["width"], info["height"]) == (1, 32, 128)
    assert {"4x6", "large"} <= set(info["fonts"]) and len(info["icons"]) >= 20
    assert info["limits"]["line"] == 1 << 20


def test_wait(daemon):
    assert daemon.do("draw", items=[text("a")], wait=True)["shown"] is True
    frames = daemon.do("status")["frames"]
    assert daemon.do("draw", items=[text("b")], wait=True)["shown"] is True
    assert daemon.do("status")["frames"] == frames + 1
    covered = daemon.do("draw", screen="b", priority="background", items=[], wait=True)
    assert covered["shown"] is False
    daemon.do("power", state="sleep", wait=True)
    assert daemon.do("draw", items=[], wait=True)["shown"] is False


def test_wait_for_a_panel_that_is_absent(start, tmp_path):
    daemon = start({"panel.bus": "i2c", "panel.device": tmp_path / "i2c-9"})
    status = daemon.do("status")
    assert status["panel"] == "absent" and "i2c-9" in status["reason"]
    assert daemon.ask("draw", items=[text("a")], wait=True)["error"] == "panel"
    assert daemon.shot().getbbox()


@pytest.mark.parametrize("state", ["sleep", "off"])
def test_power_lasts_until_on(daemon, state):
    daemon.do("power", state=state)
    daemon.do("wake")
    daemon.do("draw", priority="alert", items=[text("a")])
    status = daemon.do("status")
    assert status["panel"] == state and "oledctl power on" in status["reason"]
    assert daemon.shot().getbbox()
    daemon.do("power", state="on")
    assert daemon.do("status")["panel"] == "on"


def test_display(daemon):
    daemon.do("display", brightness=7, invert=True)
    daemon.do("display")
    status = daemon.do("status")
    assert (status["brightness"], status["invert"], status["dimmed"]) == (7, True, False)
    assert daemon.shot().getextrema() == (255, 255)


def subscriber(daemon, *events):
    client = Client(daemon.path)
    client.do("subscribe", events=events)
    return client


def test_events(daemon):
    screens, panel, frames = (subscriber(daemon, kind) for kind in ("screen", "panel", "frame"))
    frames.socket.shutdown(socket.SHUT_WR)
    drawn = daemon.draw(text("a"))
    assert same(picture(frames.read()), drawn)
    daemon.do("draw", screen="brief", items=[], ttl=0.05)
    assert [screens.read()["screen"] for _ in range(3)] == ["main", "brief", "main"]
    daemon.do("power", state="sleep")
    assert panel.read()["panel"] == "sleep"


def test_a_slow_subscriber_misses_frames_but_gets_the_last(daemon):
    frames = subscriber(daemon, "frame")
    for n in range(1000):
        last = daemon.draw(text(str(n)))
    count = 1
    while not same(picture(frames.read()), last):
        count += 1
    assert count < 1000
