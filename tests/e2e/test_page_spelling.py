"""The lines of a page, as people write them before they have read the manual."""
import pytest

from harness import lit, same


@pytest.fixture
def draw(daemon):
    def run(lines):
        daemon.do("page", screen="mine", text=lines)
        return daemon.shot()
    daemon.do("set", values={"ups": 82, "door": "open", "state": "Not charging",
                             "level": "12%", "used": "5 GB"})
    return run


@pytest.mark.parametrize("written, meant", [
    ("bar Charge {ups}", "bar Charge | {ups}"), ("graph Load {ups} W", "graph Load | {ups} W"),
    ("bar {icon battery} {ups} 0..200", "bar {icon battery} | {ups} 0..200"),
    ("bar {ups} 0 .. 200", "bar 41"), ("bar {ups} 0...200", "bar 41"),
    ("bar {ups} 0…200", "bar 41"),
    ("bar {ups} ..200", "bar 41"), ("bar {ups} 50..", "bar 64"), ("bar 82 0..200", "bar 41"),
    ("bar {ups}%", "bar 82"), ("bar Wait... | 82", "bar Wait... | {ups}"),
    ('if door="open" text Open', "text Open"), ("if {door}=open text Open", "text Open"),
    ('if state="not charging" text Idle', "text Idle"), ("if level=12 text Low", "text Low"),
    ("bar {used} 0..10 GB", "bar 50"), ("bar {used} 1 GB..9 GB", "bar 50"),
    ("bar {used} 1 GB .. 9 GB", "bar 50"), ("bar 5GB 0..10GB", "bar 50"),
    ("bar Used | {used} 0..10 GB", "bar Used | {used} 0..10G"),
    ("\xa0\xa0row\xa0Time\xa0left\xa0|\xa0{ups}\xa0", "row Time left | {ups}")])
def test_another_spelling_means_the_same(draw, written, meant):
    wanted = draw(meant)
    assert lit(wanted) and same(draw(written), wanted)


@pytest.mark.parametrize("dots", ["...", "…", "... or so"])
def test_dots_after_a_value_may_be_text(draw, dots):
    assert not same(draw("bar Charge | {ups} full" + dots), draw("bar Charge | {ups} full"))


@pytest.mark.parametrize("written, said", [
    ("bar {ups} 0-200", "20..90"), ("graph {ups} 0 to 200", "20..90"), ("bar {ups} 200", "20..90"),
    ("bar Charge | {ups} 0-50", "20..90"), ("stat Charge | {ups} 0 to 50", "20..90"),
    ("bar {left} 0..2h", "write 2 or 7200"), ("graph {temp} 68F..190F", "write 68 or 20"),
    *((f"if {condition} text High", "NAME=TEXT")
      for condition in ("ups>50", "ups>=50", "ups!=5", "ups==82", "ups = 82", "ups > 50", "!ups"))])
def test_what_would_be_misread_is_refused(daemon, written, said):
    assert said in daemon.ask("page", screen="mine", text=written)["message"]


def test_a_near_miss_of_a_metric_is_logged_once(daemon, draw):
    for _ in range(3):
        draw("row {door} | {tmep}")
    assert daemon.log().count("\n") == 1 and "did you mean temp?" in daemon.log()
