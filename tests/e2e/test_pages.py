"""The status pages, alert rules and panel care, in the running daemon."""
import os

import pytest
from PIL import Image, ImageOps

from ctl import screens
from harness import ROOT, SAVED_AS, assert_golden, eventually, same, text
from machines import CROWDED, HOME, IPV6, OFFLINE, TUNNELS, WIRED, become

PAGES = ["overview", "network", "storage", "cpu", "sensors", "clock", "power"]
SHAPES = [("ssd1306-128x64", 0), ("ssd1306-128x32", 0), ("ssd1306-96x16", 0), ("ssd1306-72x40", 0),
          ("ssd1306-64x48", 0), ("ssd1306-64x32", 0), ("sh1107-128x128", 0), ("ssd1306-128x64", 90),
          ("ssd1306-128x32", 90), ("ssd1306-96x16", 90), ("ssd1306-72x40", 90),
          ("ssd1306-64x48", 90), ("ssd1306-64x32", 90)]


def with_pages(start, model, rotate=0, machine=HOME):
    return become(start({"panel.model": model, "panel.rotate": rotate, "status.dwell": "off",
                         "status.pages": " ".join(PAGES)}), machine)


def sheets_of(daemon, page):
    daemon.do("show", screen=page)
    return [daemon.shot()] + [daemon.do("next") and daemon.shot()
                              for _ in range(1, screens(daemon)[page]["sheets"])]


def contact_sheet(rows, rim=0):
    cells = [[ImageOps.expand(ImageOps.expand(shot, rim), 1 + rim, 255) for shot in row]
             for row in rows]
    width, height = max(map(len, cells)) * cells[0][0].width, sum(row[0].height for row in cells)
    whole = Image.new("1", (width, height))
    for y, row in enumerate(cells):
        for x, cell in enumerate(row):
            whole.paste(cell, (x * cell.width, sum(above[0].height for above in cells[:y])))
    return whole


@pytest.mark.parametrize("model, rotate", SHAPES)
def test_golden(start, model, rotate):
    daemons = [with_pages(start, model, rotate, machine)
               for machine in (HOME, WIRED, OFFLINE, IPV6, CROWDED)]
    rows = [[shot for page in PAGES for shot in sheets_of(daemon, page)] for daemon in daemons]
    assert_golden(contact_sheet(rows), "pages-{}x{}".format(*rows[0][0].size))
    assert not any(daemon.log() for daemon in daemons)


def test_the_pictures_in_the_readme(start):
    daemons = [with_pages(start, model) for model, _ in SHAPES[:2]]
    rows = [[sheets_of(daemon, page)[0] for page in pages]
            for pages in (PAGES[:3], ["cpu", "clock", "power"]) for daemon in daemons]
    image, path = contact_sheet(rows, rim=1), ROOT / "docs/images/pages.png"
    image = image.resize((image.width * 2, image.height * 2), Image.NEAREST)
    if os.environ.get("UPDATE_GOLDEN"):
        image.save(path, optimize=True)
    assert same(image, Image.open(path))


@pytest.mark.parametrize("model, rotate", SHAPES)
def test_the_whole_address_is_shown(start, model, rotate):
    """It is all there at rest, or it scrolls. unit/test_page_rule.c follows it to its end."""
    daemon = with_pages(start, model, rotate)
    for address in (CROWDED["ip"], IPV6["ip"]):
        endings = [daemon.do("set", values={"ip": address[:-1] + digit})
                   and contact_sheet([sheets_of(daemon, "overview")]) for digit in "01"]
        if same(*endings):
            at_rest = daemon.shot()
            eventually(lambda: not same(daemon.shot(), at_rest))


def tells_apart(daemon, page, name, *values):
    return not same(*(daemon.do("set", values={name: value})
                      and contact_sheet([sheets_of(daemon, page)]) for value in values))


@pytest.mark.parametrize("model, rotate", SHAPES)
def test_every_link_and_the_wifi_name_are_shown(start, model, rotate):
    daemon = with_pages(start, model, rotate, TUNNELS)
    # A long address scrolls, so a still picture has only its start. test_page_rule.c sees the rest.
    for name in ("ip", "ip.wg0", "ip.tailscale0"):
        assert tells_apart(daemon, "network", name, *(first + TUNNELS[name][1:] for first in "12"))
    assert tells_apart(daemon, "network", "ssid", "A1", "A2")


@pytest.mark.parametrize("model", ["ssd1306-128x64", "ssd1306-128x32"])
@pytest.mark.parametrize("machine", [HOME, CROWDED, IPV6], ids=["home", "crowded", "ipv6"])
def test_the_overview_has_cpu_and_memory_whatever_the_name(start, model, machine):
    daemon = with_pages(start, model, machine=machine)
    assert tells_apart(daemon, "overview", "cpu", 20, 21)
    assert tells_apart(daemon, "overview", "mem", 20, 21)


@pytest.mark.parametrize("model, rotate", SHAPES)
def test_a_time_of_12_hours_says_which_half(start, model, rotate):
    daemon = with_pages(start, model, rotate, dict(HOME, ampm="PM"))
    for page in ("overview", "clock"):
        has_time = tells_apart(daemon, page, "time", "2:05", "2:06")
        assert tells_apart(daemon, page, "ampm", "AM", "PM") == has_time, page


def test_another_link_stands_in_for_one_that_is_gone(start):
    gone = dict(HOME, ip="", ip_other=HOME["ip"])
    daemons = [with_pages(start, "ssd1306-128x64", machine=machine) for machine in (HOME, gone)]
    assert same(*(sheets_of(daemon, "overview")[0] for daemon in daemons))
    assert_golden(sheets_of(daemons[1], "network")[0], "link-gone")


@pytest.mark.parametrize("model, rotate", SHAPES)
def test_the_last_of_eight_mounts_is_shown(start, model, rotate):
    daemon = with_pages(start, model, rotate, CROWDED)
    endings = [daemon.do("set", values={"disk8": used})
               and contact_sheet([sheets_of(daemon, "storage")]) for used in (20, 21)]
    assert not same(*endings)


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
    for words in ("pages/comma.json:3: ", "pages/field.json:1: items[0].x: ", "pages/gone.page"):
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
    daemon.do("set", values={"disk_label": "usb"})
    assert daemon.do("values")["values"]["disk_state"] == "unmounted"
    assert_golden(daemon.shot(), f"unmounted-{size}")


def test_a_rebuild_is_shown_while_it_runs(start):
    rows = []
    for model, _ in SHAPES[:2]:
        for machine in WIRED, HOME:
            daemon = with_pages(start, model, machine=machine)
            idle = contact_sheet([sheets_of(daemon, "storage")])
            shots = [shot for progress in (0, 12.6, 99.9)
                     if daemon.do("set", values={"raid_rebuild": progress})
                     for shot in sheets_of(daemon, "storage")]
            rows.append(shots)
            daemon.do("set", values={"raid_rebuild": ""})
            assert same(idle, contact_sheet([sheets_of(daemon, "storage")]))
    assert_golden(contact_sheet(rows), "rebuild")


@pytest.mark.parametrize("name, lines", [
    ("icon", "icon battery\nbig 82%"),
    ("stats", "\n".join(f"stat N{n} | {7 ** n}" for n in range(5))),
    ("optional", "title Jobs\ntext First" + "".join(f"\nmaybe text Job {n}" for n in range(20)))])
def test_a_page_of_ones_own(daemon, name, lines):
    daemon.do("page", text=lines)
    assert screens(daemon)["page"]["sheets"] == 1
    assert_golden(daemon.shot(), f"page-{name}")
