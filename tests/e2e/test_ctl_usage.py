"""oledctl's command line, its errors and its completion. None of this needs a daemon."""
import os
import pty
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

from ctl import Peer, done, finish, oledctl_fixture, refused  # noqa: F401
from harness import PATIENCE, ROOT


def candidates(oledctl, *words):
    return [line.split("\t")[0] for line in done(oledctl("--complete", *words)).splitlines()]


def test_help_and_the_manual_cover_every_verb_and_option(oledctl):
    manual = (ROOT / "docs/oledctl.1.scd").read_text()
    overview = done(oledctl("--help"))
    verbs = candidates(oledctl, "")
    assert len(verbs) > 20
    for verb in verbs:
        page = done(oledctl(verb, "--help"))
        assert f"\n  {verb} " in overview and f"*{verb}*" in manual
        assert max(map(len, (page + overview).splitlines())) <= 80
        for option in candidates(oledctl, verb, "-"):
            assert option in page and f"*{option}*" in manual
    assert done(oledctl("help", "qr")) == done(oledctl("-h", "qr"))
    assert re.fullmatch(r"oledctl \d+\.\d+\.\d+\n", done(oledctl("--version")))


@pytest.mark.parametrize("words, hint", [
    ("", "a verb is needed"), ("txet hi", 'did you mean "text"?'), ("frobnicate", "--help"),
    ("help staus", '"status"'), ("text --scren=a hi", 'did you mean "--screen"?'),
    ("text -ttl 5 hi", '"--ttl"'), ("text --==--", "put -- before"), ("text hi --ttl", "a value"),
    ("text hi --ttl soon", "such as"), ("text hi --ttl 0", "such as"),
    ("text hi --wait=1", "no value"), ("text hi -p high", "background, normal or alert"),
    ("text hi --scale 17", "1 to 16"), ("alert hi --size 128", "8x8 to 128x128"),
    ("status --ttl 5", "cannot be used with status"), ("status now", 'no arguments, but got "now"'),
    ("power", "on|sleep|off"), ("power down", "on, sleep or off"), ("brightness 101", "0 to 100"),
    ("brightness dim", "0 to 100"), ("set ups", "NAME=VALUE"), ("set =1", "NAME=VALUE"),
    ("show", "one screen"), ("clear a --screen b", "one screen"), ("test plaid", "checker"),
    ("screenshot a.jpg", ".png or .pbm"), ("--panel a/b status", "--socket"),
    ("\x1b[2J", r"\u001b[2J"), ("%s%n", '"%s%n"')])
def test_wrong_usage(oledctl, words, hint):
    assert hint in refused(oledctl(*words.split()), 2)


@pytest.mark.parametrize("verb", ["text", "alert", "qr", "progress", "image", "send"])
def test_a_forgotten_argument_does_not_wait_at_a_terminal(oledctl, verb):
    ours, theirs = pty.openpty()
    with open(ours), open(theirs) as terminal:
        assert f"{verb} needs" in refused(oledctl(verb, stdin=terminal), 2)


@pytest.mark.parametrize("words, expected", [
    ("--wait next", {"cmd": "next", "wait": True}), ("status --wait", {"cmd": "status"}),
    ("power sleep", {"cmd": "power", "state": "sleep"}),
    ("brightness 30%", {"cmd": "display", "brightness": 30}),
    ("invert off", {"cmd": "display", "invert": False}), ("clear", {"cmd": "remove"}),
    ("clear -s a", {"cmd": "remove", "screen": "a"}), ("show a", {"cmd": "show", "screen": "a"}),
    ("events button", {"cmd": "subscribe", "events": ["button"]}),
    ("--wait previous", {"cmd": "previous", "wait": True}),
    ("ask --ttl 1m Which? a b", {"cmd": "ask", "text": "Which?", "choices": ["a", "b"], "ttl": 60}),
    ("screenshot", {"cmd": "screenshot"}),
    ("set a=1 a=2 b= --ttl=1500ms", {"cmd": "set", "values": {"a": 2, "b": None}, "ttl": 1.5})])
def test_print(oledctl, words, expected):
    assert oledctl.request(*words.split()) == expected


def test_options_go_before_or_after_the_verb(oledctl):
    options = ["--screen", "a", "--priority=background", "-t", "1h", "--wake"]
    request = oledctl.request(*options, "text", "hi")
    assert request == oledctl.request("text", "hi", *options)
    assert request == {
        "cmd": "draw", "screen": "a", "priority": "background", "ttl": 3600, "wake": True,
        "items": [{"type": "page", "text": "big {text}", "values": {"text": "hi"}}]}


@pytest.mark.parametrize("words, text", [
    (["two", "words"], "two words"), (["-5", "°C"], "-5 °C"), (["--", "--help"], "--help"),
    (["--", "-"], "-"), (["{cpu} %s \\n"], "{cpu} %s \\n"), ([b"caf\xe9"], "café"), ([""], "")])
def test_text_is_literal(oledctl, words, text):
    assert oledctl.request("text", *words)["items"][0]["values"] == {"text": text}


def test_values_keep_their_meaning(oledctl):
    numbers = {"97": 97, "-5": -5, "21.5": 21.5, "0": 0, "1e3": 1000, "21.50": 21.5,
               "0.3333333333333333": 1 / 3}
    strings = ["007", "1e999", "1e-999", "12345678901234567890", "1.2.3", "+1", ".5", "0x10", "nan",
               "true", "null", '"a"', "[1]", "a=b", "1 2"]
    values = oledctl.request("set", *(f"v{i}={text}" for i, text in
                                      enumerate([*numbers, *strings])))["values"]
    assert list(values.values()) == [*numbers.values(), *strings]
    assert oledctl.request("set", "--string", "v=1.10")["values"] == {"v": "1.10"}


def test_endless_text_is_refused(oledctl):
    with open("/dev/zero") as endless:
        assert "1 MiB" in refused(oledctl("text", stdin=endless), 1)


@pytest.mark.parametrize("words", ["text hi", "status", "alert hi", "log", "progress", "watch",
                                   "events", "test", "clear"])
def test_no_daemon(oledctl, words):
    assert f"no daemon at {oledctl.path}" in refused(oledctl(*words.split()), 69)


def test_which_socket(oledctl, tmp_path):
    panel = ["--panel", f"absent-{os.getpid()}", "status"]
    assert f"/run/oledd/{panel[1]}.sock" in refused(oledctl(*panel), 69)
    assert f"{tmp_path}/x" in refused(oledctl("--socket", tmp_path / "x", *panel), 69)
    assert "too long" in refused(oledctl("--socket", tmp_path / ("x" * 200), "status"), 69)


def test_a_user_outside_the_group_is_told_what_to_do(oledctl):
    with tempfile.TemporaryDirectory() as folder:
        os.chmod(folder, 0o755)
        oledctl.program, oledctl.path = shutil.copy(oledctl.program, folder), Path(folder) / "s"
        with oledctl.listen():
            oledctl.path.chmod(0)
            result = oledctl("--socket", oledctl.path, "status",
                             user=65534 if os.getuid() == 0 else None)
    assert 'usermod -aG oled $USER", then log in again' in refused(result, 1)


def test_a_silent_daemon(oledctl):
    with oledctl.listen():
        assert "does not answer" in refused(oledctl("text", "hi", "--timeout", "50ms"), 69)
        assert oledctl.request("test") == oledctl.request("test", "--size", "128x64")


@pytest.mark.parametrize("answer, hint", [(b"", "closed the connection"),
                                          (b"220 ready\r\n", "is not oledd")])
def test_a_wrong_answer(oledctl, answer, hint):
    with oledctl.listen() as listener:
        client, peer = oledctl.start("status"), Peer(listener)
        peer.read()
        peer.socket.sendall(answer)
        peer.close()
        assert hint in refused(finish(client), 69)


def test_text_is_one_round_trip(oledctl):
    with oledctl.listen() as listener:
        client = oledctl.start("text", "hi")
        assert [request["cmd"] for request in Peer(listener).serve()] == ["draw"]
        assert done(finish(client)) == ""


def test_output_that_cannot_be_written_is_a_failure(oledctl):
    with open("/dev/full", "w") as full:
        assert finish(oledctl.start("text", "--print", "hi", stdout=full)).returncode == 1


SHELLS = {
    "bash": '''source "$1/oledctl.bash"; read -ra COMP_WORDS <<<"$2"
        COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _oledctl oledctl
        printf '%s\\n' "${COMPREPLY[@]}"''',
    "fish": 'source $argv[2]/oledctl.fish; complete -C $argv[3] | cut -f1',
    "zsh": '''compset() { false }; _describe() { print -l -- ${(M)${${(P)2}%%:*}:#$PREFIX*} }
        words=(${=2}) CURRENT=${#${=2}} PREFIX=${${=2}[-1]}; source $1/_oledctl''',
}


@pytest.mark.parametrize("shell", SHELLS)
def test_completion(oledctl, daemon, tmp_path, shell):
    if not shutil.which(shell):
        pytest.skip(f"{shell} is not installed")
    for name in ("backup", "bad\x1b[2J"):
        daemon.ask("draw", screen=name, items=[])
    env = {**oledctl.env, "PATH": f"{oledctl.program.parent}:{os.environ['PATH']}",
           "XDG_CONFIG_HOME": str(tmp_path), "XDG_DATA_HOME": str(tmp_path)}
    start = ["fish", "--no-config"] if shell == "fish" else [shell]
    for line, expected in [("scr", "screenshot"), ("--ttl 5 power sl", "sleep"),
                           ("image --dit", "--dither"), ("image --dither ord", "ordered"),
                           (f"--socket {daemon.path} show ba", "backup"),
                           (f"--socket={daemon.path} alert --icon warn", "warning")]:
        result = subprocess.run([*start, "-c", SHELLS[shell], shell, ROOT / "client/completion",
                                 f"oledctl {line}"], env=env, capture_output=True, timeout=PATIENCE)
        assert done(result).split() == [expected]


def test_a_daemon_that_is_still_starting_is_waited_for(oledctl, daemons):
    daemon = daemons()
    client = oledctl.start("--socket", daemon.path, "--timeout", "1min", "text", "Hello")
    with pytest.raises(subprocess.TimeoutExpired):
        client.wait(0.5)
    daemon.start()
    assert client.wait(PATIENCE) == 0 and daemon.shot().getbbox()
