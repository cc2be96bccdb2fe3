"""Legal requests that would take minutes to draw. How long others wait is for the benchmark."""
import json
import signal

import pytest

from harness import Client, eventually, formatted, text
from state import saved

TABLE = " " * 2000 + "a  b\na  b" + "\n" * 2000
PADDING = json.dumps([0.5] * 10_000).encode()
COSTLY = {
    "fitted": [formatted("{v}", overflow="fit")] * 1250,
    "wrapped": [text("漢字" * 160, overflow="tail", id=n) for n in range(1000)],
    "merged": [text(TABLE, overflow="fit", font="4x6", scale=16)] * 160,
    "polygons": [{"type": "polygon", "fill": True, "id": n,
                  "points": [[k % 128, k % 2 * 63] for k in range(2000)]} for n in range(50)],
    "icons": [{"type": "icon", "name": "cpu", "scale": 16}] * 20_000,
    "rings": [{"type": "circle", "r": 64}] * 20_000,
}


@pytest.fixture
def daemon(start):
    """Its frames are limited by processor time, as they are outside the tests."""
    return start(env={"OLEDD_FRAME_STEPS": ""})


@pytest.mark.parametrize("kind", COSTLY)
def test_a_costly_screen_is_answered_saved_and_restored(daemon, kind):
    daemon.do("set", values={"v": TABLE})
    assert daemon.client.raw(encoded(COSTLY[kind]))["ok"]
    daemon.shot()
    daemon.stop()
    before = saved_lines(daemon)
    daemon.start()
    assert [screen["name"] for screen in daemon.do("list")["screens"]] == ["slow"]
    daemon.do("set", values={"a": 1})  # So that the file is written anew, from what was restored.
    daemon.stop()
    assert saved_lines(daemon)[1:] == before and any('"type"' in line for line in before)


def saved_lines(daemon):
    """Pixels cannot be compared, since such a frame is cut short by the clock."""
    return saved(daemon).read_text().split("\n")[1:]


def encoded(items, screen="slow"):
    request = {"cmd": "draw", "screen": screen, "items": items}
    return json.dumps(request, ensure_ascii=False, separators=(",", ":")).encode()


def test_a_screen_that_is_cut_short_is_named_until_it_is_fixed(daemon):
    def warnings():
        return " ".join(daemon.do("status")["warnings"])
    comb = {"type": "polygon", "fill": True, "points": [[k % 9, k % 2 * 63] for k in range(1000)]}
    for part in range(3):
        daemon.draw(*({**comb, "id": f"{part} {n}"} for n in range(80)), screen="slow", append=True)
    eventually(lambda: 'screen "slow" takes too long' in warnings())
    daemon.draw(text("cheap"), screen="slow")
    assert warnings() == ""


def test_qr_codes_count_even_if_they_replace_each_other(daemon):
    codes = [{"type": "qr", "text": "a", "id": 1}] * 17
    assert daemon.ask("draw", items=codes[1:])["ok"]
    assert daemon.ask("draw", items=codes)["error"] == "limit"


def test_a_quick_client_waits_for_only_one_of_many_long_requests(daemon):
    *crowd, quick = clients = [Client(daemon.path) for _ in range(9)]
    eventually(lambda: daemon.do("status")["clients"] > len(clients))
    daemon.process.send_signal(signal.SIGSTOP)  # So that they all come at once.
    for n, client in enumerate(crowd):
        client.socket.sendall(encoded([{"type": "circle", "r": 9}] * 2500, str(n)) + b"\n")
    quick.socket.sendall(b'{"cmd":"list"}\n')
    daemon.process.send_signal(signal.SIGCONT)
    assert len(quick.read()["screens"]) <= 2
    assert all(client.read()["ok"] for client in crowd)
    assert len(daemon.do("list")["screens"]) == len(crowd)


@pytest.mark.parametrize("command", ["screenshot", "status", "list"])
def test_all_clients_that_share_a_slow_frame_are_answered(daemon, command):
    assert daemon.client.raw(encoded(COSTLY["polygons"]))["ok"]
    crowd = [Client(daemon.path) for _ in range(64)]
    daemon.process.send_signal(signal.SIGSTOP)
    for n, client in enumerate(crowd):
        client.socket.sendall(b'{"cmd":"set","values":{"v":%d}}\n{"cmd":"%s","id":7}\n'
                              % (n, command.encode()))
    daemon.process.send_signal(signal.SIGCONT)
    assert all(client.read()["ok"] and client.read()["id"] == 7 for client in crowd)


def test_a_screenshot_that_shares_a_frame_shows_the_change_before_it(daemon):
    assert daemon.client.raw(encoded(COSTLY["polygons"]))["ok"]
    for n in range(3):
        daemon.do("show", screen="slow")
        daemon.shot()
        daemon.do("draw", items=[{"type": "pixel", "x": n}])
        daemon.do("show", screen="main")
        assert daemon.shot().getbbox() == (n, 0, n + 1, 1)


def test_clients_that_wait_behind_a_costly_screen_all_see_it_shown(daemon):
    assert daemon.client.raw(encoded(COSTLY["polygons"]))["ok"]
    clients = [Client(daemon.path) for _ in range(8)]
    for client in clients:
        client.socket.sendall(b'{"cmd":"set","values":{"v":1},"wait":true}\n' * 2)
    assert all(client.read() == {"ok": True, "shown": True} for client in clients * 2)


def test_more_long_requests_than_clients_are_allowed_all_count(daemon):
    daemon.process.send_signal(signal.SIGSTOP)
    for n in range(400):  # Each hangs up without waiting for its reply.
        client = Client(daemon.path)
        client.socket.sendall(b'{"cmd":"set","values":{"v%d":1},"id":%s}\n' % (n, PADDING))
        client.close()
    daemon.process.send_signal(signal.SIGCONT)
    eventually(lambda: {f"v{n}" for n in range(400)} <= set(daemon.do("values")["values"]))


def test_pages_count_in_all_the_layouts_of_a_request(daemon):
    page = {"type": "page", "text": "big A"}
    assert daemon.ask("draw", items=[page] * 4)["ok"]
    assert daemon.ask("draw", items=[page] * 5)["error"] == "limit"
    assert daemon.ask("draw", items=[page], layouts=[{"items": [page]}] * 4)["error"] == "limit"
