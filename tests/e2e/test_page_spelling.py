"""The lines of a page, as people write them before they have read the manual."""
import pytest

from ctl import done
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
    ("title = Power", "title Power"), ("title=Power", "title Power"), ("big { ups }", "big {ups}"),
    ("if door='open' text Open", "text Open"), ("if state=“not charging” text Idle", "text Idle"),
    ("if {door=open} text Open", "text Open"), ("if door='it's' text A\ntext B", "text B"),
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
    ("if !ups text High", "temp > 30"), ("if ups > high text High", "{limit}"),
    ("if ups is not above 5 text Low", "<= 80"), ("if ups = {a +} text Same", "is missing")])
def test_what_would_be_misread_is_refused(daemon, written, said):
    assert said in daemon.ask("page", screen="mine", text=written)["message"]


def test_a_near_miss_of_a_metric_is_logged_once(daemon, draw):
    for _ in range(3):
        draw("row {door} | {tmep}")
    assert daemon.log().count("\n") == 1 and "did you mean temp?" in daemon.log()


@pytest.mark.parametrize("line, said", [
    ("graph {ups} {level}", 'line 2: "{level}" is ignored'), ("bar {ups} W", '"W" is ignored'),
    ("if door=open: text Open", 'line 2: the colon in "open:"'), ("qr a\nicon fan", "line 3: this"),
    ("bar {ups} 0..{level|5}", '"|5" is ignored'), ("if ups > 1,234 text A", "read as 1234"),
    ("bar {ups} 0..3kW", "write 3 or 3000"),
    ("big {tmep}", "did you mean temp?"), ("big {w/1000}", "{w / 1000}"),
    ("big {now-backup}", "{now - backup}"),
    ("big {(ups-level)*2}", "{(ups - level) * 2}")])
def test_a_doubtful_line_is_taken_with_a_warning(daemon, draw, line, said):
    for _ in range(2):
        result = daemon.ctl("page", "mine", "title T", line)
        assert result.returncode == 0 and result.stderr.count(b"\n") == 1
        assert said in result.stderr.decode()
    assert daemon.log().count(said) == 1


def test_names_with_signs_get_no_warning(daemon):
    done(daemon.ctl("page", "mine", "row {home/temp} | {bay-1} {ip.br-lan} {tele/plug/0}"))


@pytest.mark.parametrize("values, warns", [([], True), (["desk=3"], False)])
def test_a_preview_knows_the_names_of_its_example_values(daemon, values, warns):
    result = daemon.ctl("preview", "-", *values, input=b"big {desk}")
    assert (b"did you mean disk?" in result.stderr) == warns
