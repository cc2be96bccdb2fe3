"""Legal requests that would take minutes to draw. How long others wait is for the benchmark."""
import json

import pytest

from harness import eventually, formatted, same, text

TABLE = " " * 2000 + "a  b\na  b" + "\n" * 2000
COSTLY = {
    "fitted": [formatted("{v}", overflow="fit")] * 1250,
    "wrapped": [text("漢字" * 160, overflow="tail", id=n) for n in range(1000)],
    "merged": [text(TABLE, overflow="fit", font="4x6", scale=16)] * 160,
    "polygons": [{"type": "polygon", "fill": True, "id": n,
                  "points": [[k % 128, k % 2 * 63] for k in range(2000)]} for n in range(50)],
}


@pytest.mark.parametrize("kind", COSTLY)
def test_a_costly_screen_is_answered_saved_and_restored(daemon, kind):
    daemon.do("set", values={"v": TABLE})
    assert daemon.client.raw(encoded(COSTLY[kind]))["ok"]
    daemon.shot()
    daemon.stop()
    daemon.start()
    assert [screen["name"] for screen in daemon.do("list")["screens"]] == ["slow"]
    assert same(daemon.draw(text("a")), daemon.draw(text("a"), screen="slow"))


def encoded(items):
    request = {"cmd": "draw", "screen": "slow", "items": items}
    return json.dumps(request, ensure_ascii=False, separators=(",", ":")).encode()


def test_a_screen_that_is_cut_short_is_named_until_it_is_mended(daemon):
    def warnings():
        return " ".join(daemon.do("status")["warnings"])
    comb = {"type": "polygon", "fill": True, "points": [[k % 9, k % 2 * 63] for k in range(1000)]}
    for part in range(3):
        daemon.draw(*({**comb, "id": f"{part} {n}"} for n in range(80)), screen="slow", append=True)
    eventually(lambda: 'screen "slow" is too costly' in warnings())
    daemon.draw(text("cheap"), screen="slow")
    assert warnings() == ""
