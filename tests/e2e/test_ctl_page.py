"""oledctl page."""
import pytest

from ctl import done, oledctl_fixture, refused, screens, shown  # noqa: F401
from harness import SAVED_AS, eventually, lit, same
from sheets import STILL, place, steps
from state import cut_power

LINES = ["title Café", "big {ups:percent}", "bar {ups}"]


@pytest.fixture
def daemon(start, tmp_path):
    return start({**STILL, "status.pages": "clock cpu"}, env={"STATE_DIRECTORY": str(tmp_path)})


def test_it_takes_turns_with_the_status_pages(daemon):
    shown(daemon, "page", "ups", *LINES)
    assert place(daemon) == ("ups", 1)
    assert {name for name, _ in steps(daemon, 4)} == {"clock", "cpu", "ups"}
    shown(daemon, "show", "cpu")
    shown(daemon, "page", "ups", "big Again")
    assert place(daemon) == ("cpu", 1)
    shown(daemon, "clear", "ups")
    assert list(screens(daemon)) == ["clock", "cpu"]


@pytest.mark.parametrize("priority", ["normal", "alert"])
def test_with_a_priority_it_covers_them(daemon, priority):
    shown(daemon, "page", "ups", *LINES, "--priority", priority)
    assert screens(daemon)["ups"]["priority"] == priority
    assert steps(daemon, 2) == [("ups", 1)] * 2


def test_it_goes_after_its_ttl(daemon):
    shown(daemon, "page", "ups", *LINES, "--ttl", "1h")
    assert 3000 < screens(daemon)["ups"]["ttl"] <= 3600
    shown(daemon, "page", "ups", *LINES, "--ttl", "50ms")
    assert eventually(lambda: list(screens(daemon)) == ["clock", "cpu"])


def test_it_follows_its_values(daemon):
    shown(daemon, "page", "ups", *LINES)
    live = shown(daemon, "set", "ups=82")
    assert not same(shown(daemon, "set", "ups=15"), live)
    assert same(shown(daemon, "page", "ups", *LINES, "ups=82"), live)


def test_it_is_passed_over_while_its_condition_does_not_hold(daemon):
    shown(daemon, "page", "door", "if door=open", "big Open")
    for state, names in [("shut", {"clock", "cpu"}), ("open", {"clock", "cpu", "door"})]:
        shown(daemon, "set", f"door={state}")
        assert {name for name, _ in steps(daemon, 4)} == names
    shown(daemon, "show", "door")
    shown(daemon, "set", "door=")
    assert place(daemon)[0] != "door"


def test_one_that_is_passed_over_turns_no_page(daemon):
    shown(daemon, "show", "cpu")
    for words in (["page", "door", "if door", "big Open"], ["show", "door"]):
        shown(daemon, *words)
        assert place(daemon)[0] == "cpu"


def test_lines_may_come_on_standard_input(daemon):
    wanted = shown(daemon, "page", "ups", *LINES)
    for name, save in SAVED_AS.items():
        shown(daemon, "clear", "ups")
        assert same(shown(daemon, "page", "ups", input=save("\n".join(LINES) + "\n")), wanted), name


def test_print_needs_no_daemon(oledctl, daemon):
    words = ["page", "song", "title Playing", "text {song}", "song=a=b | {c}", "--ttl", "1min"]
    request = oledctl.request(*words)
    assert request == {"cmd": "page", "screen": "song", "text": "title Playing\ntext {song}",
                       "values": {"song": "a=b | {c}"}, "ttl": 60}
    daemon.do(**request)
    replayed = daemon.shot()
    assert lit(replayed) and same(shown(daemon, *words), replayed)


def test_a_mistake_is_named_and_changes_nothing(daemon):
    before = shown(daemon, "page", "ups", *LINES)
    said = refused(daemon.ctl("page", "ups", "title A", "bgi B"), 1)
    assert "line 2" in said and "did you mean big?" in said and same(daemon.shot(), before)
    assert refused(daemon.ctl("page"), 2)
    assert "needs a name" in refused(daemon.ctl("page", *LINES), 2)
    assert "oledctl page ups <ups.page" in refused(daemon.ctl("page", "ups", "ups.page"), 2)


@pytest.mark.parametrize("options", [[], ["--keep"]])
def test_it_survives_a_restart_and_if_kept_a_reboot(daemon, options):
    drawn = shown(daemon, "page", "song", "title Playing", "text {song}", "song={a} | b", *options)
    daemon.stop()
    assert same(shown(daemon.start(), "show", "song"), drawn)
    assert screens(daemon)["song"]["priority"] == "background"
    assert ("song" in screens(cut_power(daemon))) == bool(options)
    assert not options or same(shown(daemon, "show", "song"), drawn)


@pytest.mark.parametrize("text", [b"", b" \r\n\n", b"# a\n  # b"])
def test_a_page_with_no_lines_gets_a_warning(daemon, text):
    result = daemon.ctl("page", "ups", "--keep", input=text)
    assert result.returncode == 0 and b"the page has no lines" in result.stderr
    shown(daemon, "page", "ups", input=text + b"\ntitle A")


@pytest.mark.parametrize("words, status, hint", [
    (["page", "tank", "title", "Rain", "tank"], 1, "put each line in quotes"),
    (["page", "tank", "title A", "big", "{tank}"], 1, "put each line in quotes"),
    (["page", "tank", "title A", "--save"], 2, 'did you mean "--keep"?'),
    (["show", "x.png"], 1, "oledctl image x.png"), (["show", "X.JPG"], 1, "oledctl image X.JPG")])
def test_a_likely_slip_gets_a_hint(daemon, words, status, hint):
    result = daemon.ctl(*words)
    assert result.returncode == status and hint in result.stderr.decode()
