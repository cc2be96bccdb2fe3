"""The status pages, alert rules and panel care, in the running daemon."""
import json
import os

import pytest
from PIL import Image, ImageOps

from ctl import check_schema, screens
from harness import ROOT, SAVED_AS, assert_golden, eventually, same, text

PAGES = ["overview", "network", "storage", "cpu", "clock"]
HOME = dict(hostname="raspberrypi", ip="192.168.1.42", iface="eth0",
            gateway="192.168.1.1", wifi_quality="", time="14:05", weekday="Mon", day="21 Dec",
            cpu=23, mem=41, temp=47.2, load=.42, load5=.3, load15=.25, uptime=1060000, disk=62,
            disk_free=23e9, disk_total=62e9, disk_mount="/", disk_state="ok", net_rx=1.3e6,
            net_tx=48e3)
WIDEST = dict(HOME, hostname="a-rather-long-host-name-01", ip="255.255.255.255",
              cpu=100, mem=100, temp=105, disk=100, disk2=42,
              disk2_mount="/mnt/data", disk2_state="ok", disk3_mount="/mnt/backup-disk-2",
              disk3_state="unmounted", wifi_quality=100, iface="wlx00c0ca123456", net_rx=118e6,
              net_tx=118e6)
IPV6 = dict(HOME, ip="2001:db8:1234:5678:9abc:def0:1234:5678", gateway="fe80::1")
SHAPES = [("ssd1306-128x64", 0), ("ssd1306-128x32", 0), ("ssd1306-96x16", 0), ("ssd1306-72x40", 0),
          ("ssd1306-64x48", 0), ("ssd1306-64x32", 0), ("sh1107-128x128", 0), ("ssd1306-128x64", 90),
          ("ssd1306-128x32", 90), ("ssd1306-96x16", 90), ("ssd1306-72x40", 90),
          ("ssd1306-64x48", 90), ("ssd1306-64x32", 90)]


def with_pages(start, model, rotate=0):
    daemon = start({"panel.model": model, "panel.rotate": rotate, "status.pages": " ".join(PAGES),
                    "status.dwell": "off"})
    for n in range(128):
        daemon.do("set", values={"cpu": 12 + n * n % 17 + 55 * (60 < n < 78)})
    return daemon


def shots(daemon, values):
    daemon.do("set", values=values)
    return [daemon.do("show", screen=name) and daemon.shot() for name in PAGES]


def sheet(rows, rim=0):
    cells = [[ImageOps.expand(ImageOps.expand(shot, rim), 1 + rim, 255) for shot in row]
             for row in rows]
    width, height = sum(cell.width for cell in cells[0]), sum(row[0].height for row in cells)
    whole = Image.new("1", (width, height))
    for y, row in enumerate(cells):
        for x, cell in enumerate(row):
            whole.paste(cell, (x * cell.width, sum(above[0].height for above in cells[:y])))
    return whole


@pytest.mark.parametrize("model, rotate", SHAPES)
def test_golden(start, model, rotate):
    daemon = with_pages(start, model, rotate)
    rows = [shots(daemon, values) for values in (HOME, IPV6, WIDEST)]
    assert_golden(sheet(rows), "pages-{}x{}".format(*rows[0][0].size))
    assert daemon.log() == ""


def test_the_pictures_in_the_readme(start):
    rows = [shots(with_pages(start, model), HOME) for model, _ in SHAPES[:2]]
    image, path = sheet(rows, rim=2), ROOT / "docs/images/pages.png"
    image = image.resize((image.width * 2, image.height * 2), Image.NEAREST)
    if os.environ.get("UPDATE_GOLDEN"):
        image.save(path, optimize=True)
    assert same(image, Image.open(path))


@pytest.mark.parametrize("model, rotate", SHAPES)
def test_the_whole_address_is_shown(start, model, rotate):
    daemon = with_pages(start, model, rotate)
    for address in (WIDEST["ip"], IPV6["ip"]):
        endings = [shots(daemon, dict(HOME, ip=address[:-1] + digit))[0] for digit in "01"]
        assert not same(*endings)


def test_the_files_follow_the_schema():
    for name in PAGES:
        check_schema({"cmd": "draw", **json.loads((ROOT / f"conf/pages/{name}.json").read_text())})


def test_with_only_a_model_the_overview_shows(start):
    daemon = start({"status.pages": None, "care.shift": None, "care.dim_after": None})
    assert list(screens(daemon)) == PAGES[:3]
    status = daemon.do("status")
    assert (status["screen"], status["brightness"]) == ("overview", 50) and daemon.shot().getbbox()


def test_a_users_page_as_editors_save_it(daemons):
    daemon = daemons({"status.pages": "Overview"}).start()
    expected = daemon.draw(text("café"))
    daemon.do("remove")
    for name, save in SAVED_AS.items():
        daemon.write("pages/OVERVIEW.JSON", save('[\n  {"type": "text", "text": "café"}\n]\n'))
        daemon.reload()
        assert same(daemon.shot(), expected), name


def test_a_broken_page_is_named_and_skipped(daemons):
    daemon = daemons({"status.pages": "comma field gone clock"})
    daemon.write("pages/comma.json", '{\n"items": [\n],\n}')
    daemon.write("pages/field.json", '{"items": [{"type": "pixel", "x": "1"}]}')
    assert list(screens(daemon.start())) == ["clock"]
    for words in ("pages/comma.json:3: ", "pages/field.json:1: items[0].x: ", "pages/gone.json"):
        assert words in daemon.log()


def test_a_rule_raises_an_alert_and_wakes_the_panel(start):
    daemon = start({"alerts.room": 'room above 30 "Room {room:degrees}"', "care.sleep_after": "3s"})
    eventually(lambda: daemon.do("status")["panel"] == "sleep")
    daemon.do("subscribe", events=["panel"])
    daemon.do("set", values={"room": 31})
    assert daemon.client.read()["panel"] == "on"
    daemon.do("subscribe", events=[])
    assert screens(daemon)["alert-room"]["priority"] == "alert"
    assert_golden(daemon.shot(), "rule")
    daemon.reload()
    assert daemon.log().count("room is above 30") == 1 and "alert-room" in screens(daemon)


@pytest.mark.parametrize("key, field, value", [("dim_after", "dimmed", True),
                                               ("sleep_after", "panel", "sleep")])
def test_status_says_why_and_how_to_wake(start, key, field, value):
    daemon = start({f"care.{key}": "100ms"})
    eventually(lambda: daemon.do("status")[field] == value)
    reason = daemon.do("status")["reason"]
    assert key in reason and "oledctl wake" in reason
    daemon.do("subscribe", events=["panel"])
    daemon.client.socket.sendall(b'{"cmd":"wake"}\n')
    eventually(lambda: daemon.client.read().get("reason") == "")


@pytest.mark.parametrize("size", ["128x64", "128x32"])
def test_an_unmounted_disk_says_so(start, tmp_path, size):
    daemon = start({"panel.model": f"ssd1306-{size}", "status.pages": "storage",
                    "status.mounts": tmp_path})
    daemon.do("set", values={"disk_mount": "/mnt/usb", "mem": 41})
    assert daemon.do("values")["values"]["disk_state"] == "unmounted"
    assert_golden(daemon.shot(), f"unmounted-{size}")
