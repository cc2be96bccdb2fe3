"""Reading pages from their lines."""
import pytest

from ctl import screens
from harness import ROOT, SAVED_AS, assert_golden, lit, same
from sheets import STILL, all_sheets, strip

CAFE = "title Café | 5 €\n# A remark\n\nif ups bar Crème | {ups} 0..200\nnote {icon cpu} “Größe”\n"


@pytest.fixture
def load(start):
    """Saves a page's file, and gives what the daemon then logs."""
    def run(content, name="mine.page"):
        run.daemon.write(f"pages/{name}", content)
        return run.daemon.reload()
    run.daemon = start({**STILL, "status.pages": "mine clock"}, env={"LC_ALL": "C"})
    run.daemon.do("set", values={"ups": 82})
    return run


def sent(daemon, lines, **values):
    daemon.do("page", screen="sent", priority="normal", text=lines, values=values)
    shot = daemon.shot()
    daemon.do("remove", screen="sent")
    assert lit(shot)
    return shot


def test_a_file_as_editors_save_it(load):
    wanted = sent(load.daemon, CAFE)
    for name, save in SAVED_AS.items():
        assert "skipping" not in load(save(CAFE)) and same(load.daemon.shot(), wanted), name


def test_letter_case_and_blanks_do_not_count(load):
    load("  FORMAT 1\n\tTITLE:  Café|5 €  \nIf {ups} Bar\tCrème  |  {ups}  0..200\n"
         "Note {Icon CPU} “Größe”", "MINE.Page")
    assert same(load.daemon.shot(), sent(load.daemon, CAFE))


@pytest.mark.parametrize("marked", ["\x1b[32m%s\x1b[0m\n", "\ufeff%s\n"])
def test_colours_and_the_marks_of_joined_files_do_not_count(load, marked):
    assert "skipping" not in load("".join(marked % line for line in CAFE.splitlines()))
    assert same(load.daemon.shot(), sent(load.daemon, CAFE))


MISTAKES = {
    "titel A": "did you mean title?", "grpah {cpu}": "did you mean graph?",
    "mabye text A": "did you mean maybe?", "Hello there": "use one of title, big",
    "icon warnign": "did you mean warning?", "text {icon wfi}": "did you mean wifi?",
    "text {icon cpu": "closing brace", "big {cpu": "closing brace", "big {cpu:percnet}": "percent",
    "row a | b | c": "||", "bar Charge": "nothing to draw", "bar {cpu} 9..1": "low to high",
    "bar {cpu} a..b": "20..90", "bar 1,500": "could mean", "qr": "followed by a text",
    "if": "name of a value",
    "if a if b text A": "twice", "each disks": "followed by a line", "maybe": "followed by a line",
    "format 2": "format 1",
}


def test_a_mistake_is_named_by_file_and_line_and_the_page_is_skipped(load):
    for line, words in MISTAKES.items():
        log = load(f"title A\n\n# A remark\n{line}\ntext B\n")
        _, _, said = log.partition("pages/mine.page:4: ")
        assert words in said and list(screens(load.daemon)) == ["clock"], line
    load("title A")
    assert list(screens(load.daemon)) == ["mine", "clock"]


def test_lines_are_counted_however_they_end(load):
    for name, save in SAVED_AS.items():
        assert "mine.page:6: " in load(save(CAFE + "tetx A\n")), name


def test_a_mistake_in_a_request_names_its_line(daemon):
    reply = daemon.ask("page", text="title A\nbgi B")
    assert (reply["error"], reply["field"]) == ("invalid", "text")
    assert "line 2: " in reply["message"] and "did you mean big?" in reply["message"]


def test_limits(daemon):
    daemon.do("page", text="text a\n" * 500)
    assert "500 lines" in daemon.ask("page", text="text a\n" * 501)["message"]
    for fields in ({"text": "text " + "a" * 65_536}, {"text": "", "values": {"v": "a" * 65_537}},
                   {"text": "", "values": {f"v{n}": n for n in range(1025)}}):
        assert daemon.ask("page", **fields)["error"] == "limit"
    for lines in ("text " + "{v}" * 20_000, "text {v}\n" * 500):
        assert "64 KiB" in daemon.ask("page", text=lines, values={"v": "a" * 60_000})["message"]


def test_lines_hide_json_of_the_same_name(load):
    load('[{"type": "pixel"}]', "mine.json")
    assert lit(load.daemon.shot()) == {(0, 0)}
    assert "hides" in load("big A") and same(load.daemon.shot(), sent(load.daemon, "big A"))


@pytest.mark.parametrize("written, meant", [
    ("{{ups}}", "{ups}"), ("a || b", "a | b"), ("{{{ups}}}", "{82}"), ("a # b", "a # b"),
    ("{gone|none}", "none"), ("{gone|{ups}}", "82"), ("a }", "a }")])
def test_escapes(daemon, written, meant):
    daemon.do("set", values={"ups": "82", "meant": meant})
    assert same(sent(daemon, f"row {written} | end"), sent(daemon, "row {meant} | end"))


@pytest.mark.parametrize("words", ["{ups}", "a | b", "{", "}} || {{", "{icon cpu}", "x 0..9",
                                   "# a", "a\nbig b", "{*}", "%s%n"])
def test_a_scripts_own_text_is_not_read_as_markup(daemon, words):
    daemon.do("set", values={"ups": 82, "plain": words})
    for line in ("text {%s}", "bar {%s} | {ups}", "each ups* row {%s} | {*}"):
        assert same(sent(daemon, line % "own", own=words), sent(daemon, line % "plain")), line


def test_a_pages_own_value_hides_the_shared_one_from_that_page_alone(daemon):
    lines = "if door=open text Open\nunless door=open text Shut\nbar {ups}"
    daemon.do("set", values={"ups": 82, "door": "shut"})
    assert same(sent(daemon, lines, ups=10, door="open"), sent(daemon, "text Open\nbar 10"))
    assert same(sent(daemon, lines), sent(daemon, "text Shut\nbar 82"))


def test_format_1_always_opens(load):
    daemon = load.daemon
    daemon.do("set", values={"room.hall": 18, "room.loft": 27, "room.loft_label": "Attic",
                             "door": "open", "runtime": 5400})
    assert "skipping" not in load((ROOT / "tests/golden/format-1.page").read_bytes())
    assert_golden(strip(all_sheets(daemon)), "format-1-page")
