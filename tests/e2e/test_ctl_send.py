"""oledctl send."""
import json

import pytest

from ctl import done, finish, oledctl_fixture, refused, screens  # noqa: F401
from harness import eventually, same

ITEMS = [{"type": "text", "text": 'café \\ "a"  b\\'}, {"type": "rect", "y": 20, "w": 9, "h": 9}]
PAGE = json.dumps({"cmd": "draw", "items": ITEMS}, indent=2, ensure_ascii=False) + "\n"


@pytest.fixture
def send(daemon, tmp_path):
    def run(text, *options):
        (tmp_path / "page.json").write_bytes(text if isinstance(text, bytes) else text.encode())
        return daemon.ctl("send", "page.json", *options, cwd=tmp_path)
    return run


def test_files_as_editors_save_them(daemon, send):
    expected = daemon.draw(*ITEMS)
    for text in (PAGE, PAGE.encode("utf-8-sig"), PAGE.encode("utf-16"), PAGE.encode("cp1252"),
                 PAGE.replace("\n", "\r\n"), PAGE.replace("\n", "\r"), f"\n\n{PAGE.strip()}"):
        daemon.do("remove")
        assert done(send(text)) == ""
        assert same(daemon.shot(), expected)


def test_answers_are_printed_and_bare_replies_only_with_json(send):
    requests = '{"cmd":"wake"}\n{"cmd":"list","id":12345678901234567890} {"cmd":"next"}\n'
    assert json.loads(done(send(requests))) == {"ok": True, "id": 12345678901234567890,
                                                "screens": []}
    assert len(done(send(requests, "--json")).splitlines()) == 3


@pytest.mark.parametrize("text, message", [
    (PAGE + '{"cmd":\n"next",\n}', "page.json:17: JSON allows no trailing comma"),
    ('[{"type":"pixel"},\n]', "page.json:1: JSON allows no trailing comma"),
    ('{"cmd":"next"},\n{"cmd":"next"}', "page.json:1: JSON allows no trailing comma"),
    (PAGE + '\n{"cmd":\n"next"\n', "page.json:17: the request that starts here is not finished"),
    (PAGE + "// later\n", "page.json:16: JSON has no comments"),
    (PAGE + '[{"cmd":"next"}]', "page.json:16: this is not a request"),
    ("\n", "page.json: there is no request"),
    (PAGE + '{"a":"%s"}' % ("x" * 2**20), "page.json:16: the request is larger"),
], ids=lambda text: text[-20:])
def test_a_file_with_a_mistake_is_not_sent_at_all(daemon, send, text, message):
    assert message in refused(send(text), 1)
    assert not screens(daemon)


def test_a_refusal_gives_the_line_of_the_field_and_the_rest_goes_on(daemon, send):
    text = '{"cmd":"wake"}\n' + PAGE.replace('"w": 9', '"w": "wide"') + PAGE
    assert "page.json:12: items[1].w: " in refused(send(text), 1)
    assert list(screens(daemon)) == ["main"]


def test_a_bare_list_of_items_is_a_draw(daemon, send):
    text = json.dumps(ITEMS, indent=2)
    assert done(send(text, "--screen", "a")) == ""
    assert list(screens(daemon)) == ["a"]
    assert same(daemon.shot(), daemon.draw(*ITEMS, screen="a"))
    assert "page.json:9: items[1].w: " in refused(send(text.replace('"w": 9', '"w": "x"')), 1)


def test_options_override_the_file(daemon, send):
    done(send(PAGE + '{"cmd":"wake"}', "--screen", "a", "--priority", "alert", "--wait"))
    assert screens(daemon)["a"]["priority"] == "alert"


def test_print_compacts(oledctl):
    assert oledctl.request("send", "-", input=PAGE.encode()) == json.loads(PAGE)


def test_a_pipe_is_sent_as_it_comes(oledctl, daemon):
    client = oledctl.start("--socket", daemon.path, "send", "-")
    client.stdin.write(PAGE.encode() + b'{"cmd":\n"rem')
    eventually(lambda: screens(daemon))
    done(finish(client, b'ove"}'))
    assert not screens(daemon)


def test_files_that_cannot_be_read(daemon, tmp_path):
    assert "No such file" in refused(daemon.ctl("send", tmp_path / "none"), 1)
    assert "directory" in refused(daemon.ctl("send", tmp_path), 1)
