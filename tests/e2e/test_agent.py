"""oledd-agent, and values from commands."""
import os
import pwd
import shutil
import socket
import subprocess
from pathlib import Path

import pytest

from agent import agents_fixture, as_root, commons_fixture, reason, value  # noqa: F401
from buttons import hands_fixture  # noqa: F401
from harness import PATIENCE, Client, eventually

NOBODY = pwd.getpwnam("nobody")
# It leaves the process group and its parent, and writes down its number.
RUNAWAY = "(setsid sh -c 'echo $$ >{0}/pid; exec sleep 600' &); until [ -s {0}/pid ]; do :; done"


@pytest.fixture
def pair(start, agents):
    def make(**values):
        daemon = start({f"values.{name}": f"run {rest}" for name, rest in values.items()})
        return daemon, agents(daemon)
    return make


def why(daemon, name, words):
    eventually(lambda: words in reason(daemon, name))
    assert value(daemon, name) is None
    return reason(daemon, name)


def runaway(commons):
    pid = eventually(lambda: (commons / "pid").exists() and (commons / "pid").read_text().strip())
    return Path("/proc", pid)


def test_values_are_first_lines_and_a_slow_one_delays_nothing(pair):
    daemon, _ = pair(slow='"sleep 600"', count='"seq 3 | wc -l"', text='"echo \' a b \'; echo c"',
                     scaled='"echo 1500" scale 0.001', input='"cat; echo none"')
    for name, wanted in {"count": 3, "text": "a b", "scaled": 1.5, "input": "none"}.items():
        eventually(lambda: value(daemon, name) == wanted)
        assert not reason(daemon, name)
    assert "not been set yet" in reason(daemon, "slow")


def test_a_failure_is_explained_with_the_last_line_of_errors(pair):
    daemon, _ = pair(status='"echo 5; echo one >&2; echo two >&2; echo >&2; exit 3"',
                     unknown="no-such-program", silent='"echo hm >&2"', killed='"kill -9 $$"',
                     user="id as no-such-user", escape=r'''"printf '\033[2Jx\377' >&2; false"''')
    assert why(daemon, "status", "status 3").endswith(": two")
    why(daemon, "unknown", "not found")
    why(daemon, "silent", "printed nothing: hm")
    why(daemon, "killed", "signal 9")
    why(daemon, "user", "no user no-such-user")
    why(daemon, "escape", "status 1: xÿ")


def test_a_value_comes_and_goes_with_its_command(pair, commons):
    daemon, _ = pair(v=f'"cat {commons}/v" every 20ms')
    for _ in range(2):
        why(daemon, "v", "No such file")
        (commons / "v").write_text("4\n")
        eventually(lambda: value(daemon, "v") == 4 and not reason(daemon, "v"))
        (commons / "v").unlink()


def test_a_value_goes_stale_without_the_agent(pair):
    daemon, agent = pair(v='"echo 1" every 100ms')
    eventually(lambda: value(daemon, "v"))
    agent.stop()
    why(daemon, "v", "gone stale")


def test_runs_never_overlap_even_through_reloads(pair, commons):
    line = f"flock -n {commons}/lock sleep 0.05 || touch {commons}/met; echo >>{commons}/n; " \
           f"wc -l <{commons}/n"
    daemon, agent = pair(n=f'"{line}" every 10ms')
    for least in (2, 4, 6):
        eventually(lambda: (value(daemon, "n") or 0) >= least)
        agent.reload()
    assert not (commons / "met").exists()


@pytest.mark.parametrize("rest, words", [
    ("yes", "more than 1 MiB"), ("yes >&2", "more than 1 MiB"), ("exit 1", "status 1")])
def test_no_child_outlives_its_run(pair, commons, rest, words):
    daemon, _ = pair(v=f'"{RUNAWAY.format(commons)}; {rest}"')
    why(daemon, "v", words)
    eventually(lambda: not runaway(commons).exists())


@pytest.mark.parametrize("end", ["terminate", "kill"])
def test_no_child_outlives_the_agent(pair, commons, end):
    _, agent = pair(v=f'"{RUNAWAY.format(commons)}; sleep 600"')
    assert runaway(commons).exists()
    getattr(agent.process, end)()
    agent.process.wait(PATIENCE)
    eventually(lambda: not runaway(commons).exists())


def test_a_restarted_daemon_gets_the_values_again_without_another_run(pair, commons):
    daemon, _ = pair(n=f'"echo >>{commons}/n; wc -l <{commons}/n" every 1h', bad="false every 1h")
    eventually(lambda: value(daemon, "n"))
    daemon.do("set", values={"n": None})
    daemon.stop()
    daemon.start()
    assert eventually(lambda: value(daemon, "n")) == 1
    why(daemon, "bad", "status 1")


def test_a_reload_changes_and_removes_but_keeps_what_works(pair):
    daemon, agent = pair(a='"echo 1"', b='"echo 2"')
    eventually(lambda: value(daemon, "a") and value(daemon, "b"))
    daemon.configure({"values.a": "run"})
    assert "keeping the running configuration" in agent.reload()
    daemon.configure({"values.a": 'run "echo 3"'})
    agent.reload()
    eventually(lambda: value(daemon, "a") == 3 and value(daemon, "b") is None)
    daemon.configure({})
    agent.reload()
    eventually(lambda: value(daemon, "a") is None and daemon.do("status")["clients"] == 1)


def test_no_value_reaches_a_command(start, agents):
    daemon = start({"values.v": """run "echo '{x}' ${x-unset} ${SECRET-unset} $PWD" every 20ms"""})
    daemon.do("set", values={"x": "$(echo ran)"})
    agents(daemon, env={**os.environ, "SECRET": "1"})
    assert eventually(lambda: value(daemon, "v")) == "{x} unset unset /"


def test_a_command_has_only_the_standard_streams(pair):
    daemon, _ = pair(v='"ls -m /proc/$$/fd; :"')
    assert eventually(lambda: value(daemon, "v")) == "0, 1, 2"


def test_a_client_can_give_no_reason_for_other_values(pair):
    daemon, _ = pair()
    daemon.do("set", values={"v": None}, reason="forged")
    assert daemon.do("status")["warnings"] == []


@as_root
def test_as_root_it_runs_commands_as_nobody_unless_told(start, agents):
    line = '"echo $(id -u) $(id -G) $HOME"'
    daemon = start({"values.usual": f"run {line}", "values.told": 'run "id -un" as root'})
    agents(daemon, extra_groups=[4])
    assert eventually(lambda: value(daemon, "usual")) == \
        f"{NOBODY.pw_uid} {NOBODY.pw_gid} {NOBODY.pw_dir}"
    assert eventually(lambda: value(daemon, "told")) == "root"


@as_root
def test_a_folder_of_roots_in_the_path_hides_no_cause(start, agents, tmp_path):
    tmp_path.chmod(0o700)
    daemon = start({"values.v": "run no-such-program"})
    agents(daemon, env={**os.environ, "PATH": f"{tmp_path}/bin:/usr/bin:/bin"})
    why(daemon, "v", "not found")


def give_away(path):
    os.chown(path, NOBODY.pw_uid, -1, follow_symlinks=False)


@pytest.mark.parametrize("spoil", [lambda path: path.chmod(0o757), pytest.param(
    lambda path: path.chmod(0o775), marks=as_root), pytest.param(give_away, marks=as_root)])
@pytest.mark.parametrize("victim", ["up/own/c", "up/own", "up", "up/own/c.d", "up/own/c.d/a.conf",
                                    "far", "far/b"])
def test_it_refuses_what_another_user_may_write(build, tmp_path, commons, victim, spoil):
    (tmp_path / "up/own/c.d").mkdir(parents=True)
    (tmp_path / "far").mkdir()
    for name in ("up/own/c", "up/own/c.d/a.conf", "far/b"):
        (tmp_path / name).write_text(f'[values]\nv = run "touch {commons}/ran"\n')
    (tmp_path / "up/own/c.d/b.conf").symlink_to("../../../far/b")
    spoil(tmp_path / victim)
    result = subprocess.run([build / "daemon/oledd-agent", "--config", "c", "--socket", "s"],
                            cwd=tmp_path / "up/own", capture_output=True, text=True,
                            timeout=PATIENCE)
    assert result.returncode == 78 and not (commons / "ran").exists()
    assert f"/{victim}:" in result.stderr or f"/{victim} belongs" in result.stderr


def test_a_file_that_became_writable_is_not_reloaded(pair):
    daemon, agent = pair(v='"echo 1" every 20ms')
    eventually(lambda: value(daemon, "v"))
    daemon.configure({"values.v": 'run "echo 2"'})
    daemon.config.chmod(0o666)
    assert "other users may write" in agent.reload()
    daemon.do("set", values={"v": None})
    assert eventually(lambda: value(daemon, "v")) == 1


@as_root
def test_it_says_nothing_to_another_users_socket(daemons, agents):
    daemon = daemons({"values.v": 'run "echo secret"'})
    with socket.socket(socket.AF_UNIX) as listener:
        listener.bind(str(daemon.path))
        os.seteuid(NOBODY.pw_uid)
        try:
            listener.listen()
        finally:
            os.seteuid(0)
        listener.settimeout(PATIENCE)
        agent = agents(daemon)
        with listener.accept()[0] as peer:
            assert peer.recv(100) == b""
        eventually(lambda: f"user {NOBODY.pw_uid} listens there" in agent.log())


TYPO = {"care.dim_aftr": "1min"}


@pytest.mark.parametrize("agent_first", [False, True])
@pytest.mark.parametrize("command", ['run "echo 2" every 20ms', None])
@pytest.mark.parametrize("fault, mode", [
    ({}, 0o644), (TYPO, 0o644), ({"panel.model": None}, 0o644), ({"panel.bus": "spi"}, 0o644),
    ({"fonts.f": "/no/such.ttf 9"}, 0o644), ({"fonts.f": "oledd.conf 9"}, 0o644), ({}, 0o666)])
def test_both_accept_or_refuse_a_reload(pair, fault, mode, command, agent_first):
    daemon, agent = pair(v='"echo 1" every 20ms')
    eventually(lambda: value(daemon, "v"))
    daemon.configure({"values.v": command, **fault})
    daemon.config.chmod(mode)
    good = not fault and (mode == 0o644 or not command)
    checks = [daemon.run("--check"),
              subprocess.run([agent.program, "--check", "--config", daemon.config])]
    assert checks[0].returncode == (78 if fault else 0)
    assert all(check.returncode == 0 for check in checks) == good
    for program in (agent, daemon) if agent_first else (daemon, agent):
        assert ("reloaded" in program.reload()) == good
    if not good:
        daemon.do("set", values={"v": None})
    eventually(lambda: value(daemon, "v") == (1 if not good else 2 if command else None))


def test_a_writable_file_still_starts_the_daemon_and_check_warns(daemons):
    daemon = daemons({"values.v": 'run "echo 1"'})
    daemon.config.chmod(0o666)
    result = daemon.run("--check")
    assert result.returncode == 0 and "no command will run" in result.stderr
    assert daemon.start().do("info")


def test_a_device_among_the_drop_ins_is_not_opened(pair):
    daemon, agent = pair()
    (daemon.folder / "oledd.conf.d").mkdir()
    os.mkfifo(daemon.folder / "oledd.conf.d/pipe.conf")
    assert "reloaded" in agent.reload()


def test_an_idle_agent_takes_a_first_command_even_if_the_model_comes_from_set(daemons, agents):
    daemon = daemons({"panel.model": None})
    daemon.wrapper = ["sh", "-c", 'exec "$@" --set panel.model=ssd1306-128x64', "sh"]
    agent = agents(daemon.start())
    agent.reload()
    daemon.configure({"panel.model": None, "values.v": 'run "echo 1"', **TYPO})
    assert "dim_aftr" in agent.reload()
    daemon.configure({"panel.model": None, "values.v": 'run "echo 1"'})
    assert "reloaded" in agent.reload()
    eventually(lambda: value(daemon, "v"))


def test_exit_if_idle(start, agents):
    daemon = start()
    daemon.config.chmod(0o666)
    assert agents(daemon, "--exit-if-idle").process.wait(PATIENCE) == 0
    daemon.config.chmod(0o644)
    daemon.configure({"values.v": 'run "echo 1" every 1h'})
    agent = agents(daemon, "--exit-if-idle")
    eventually(lambda: value(daemon, "v"))
    daemon.configure({})
    agent.reload()
    assert agent.process.wait(PATIENCE) == 0
    eventually(lambda: value(daemon, "v") is None)


def edit(daemon, old, new):
    daemon.config.write_text(daemon.config.read_text().replace(old, new))


@pytest.mark.parametrize("ahead", ["daemon", "agent"])
@pytest.mark.parametrize("old, new", [
    ("GPIO13", "GPIO14"), ("GPIO13", "GPIO13 active-high"), ("100ms", "150ms"), ("/ran", "/ran2"),
    ('/ran"', f'/ran" as {pwd.getpwuid(os.geteuid()).pw_name}')])
def test_a_button_runs_only_what_both_have_in_force(hands, agents, commons, old, new, ahead):
    hand = hands({"values.up": 'run "echo 1"'}, a=f'hold 100ms run "echo >>{commons}/ran"')
    daemon, agent = hand.daemon, agents(hand.daemon)
    eventually(lambda: value(daemon, "up"))

    def reload(program):
        if program is daemon:
            hand.lines["a"] = 14 if new == "GPIO14" else 13
            hand.board.button("high" in new, hand.lines["a"])
        daemon.do("set", values={"up": None})
        assert "reloaded" in program.reload()
        eventually(lambda: program is daemon or value(daemon, "up"))

    def hold():
        rests = "high" in new and "reloaded" in daemon.log()
        hand.move("a", not rests)
        assert hand.listener.read() == {"event": "button", "press": "long", "name": "a",
                                        "action": "run"}
        hand.move("a", rests)

    edit(daemon, old, new)
    reload(daemon if ahead == "daemon" else agent)
    hold()
    eventually(lambda: "button a, hold: not running its command" in agent.log())
    assert "no oledd-agent has the same command" in daemon.log() and not any(commons.iterdir())
    reload(agent if ahead == "daemon" else daemon)
    hold()
    eventually(lambda: any(commons.iterdir()))


def test_a_user_gets_one_guess_at_a_command_for_each_press(hands):
    hand = hands(a='press run "login 7"')
    clients = []
    for guess, confirmed in ((7, [True]), (8, [False, False])):
        clients.append(Client(hand.daemon.path))
        clients[-1].do("subscribe", events=["button"],
                       commands={"button a, press": f"GPIO13\n1\n0\n\nlogin {guess}"})
        hand.press("a")
        assert ["confirmed" in client.read() for client in clients] == confirmed
    for client in clients:
        client.close()


@pytest.mark.parametrize("commands", [[], {"a": 1}, {"a": "x" * 5000},
                                      {str(n): "" for n in range(49)}])
def test_bad_commands_in_a_subscribe_are_refused(daemon, commands):
    assert daemon.ask("subscribe", commands=commands)["field"] == "commands"


def test_a_failed_command_is_retried_with_a_growing_delay(pair, commons):
    line = f"date +%s.%N >>{commons}/times; [ $(wc -l <{commons}/times) = 3 ] && echo up"
    daemon, _ = pair(v=f'"{line}" every 1h')
    eventually(lambda: value(daemon, "v"))
    first, second, third = map(float, (commons / "times").read_text().split())
    assert second - first >= 2 and third - second >= 4


@pytest.mark.parametrize("line, words", [
    ("echo hunter2 >&2; exit 3", "status 3"), ("echo hunter2 >&2", "printed nothing"),
    ("echo hunter2 >&2; kill $$", "signal 15"), ("echo hunter2", "needs a number"),
    ("yes hunter2 >&2", "1 MiB")])
def test_only_the_log_has_the_error_text_of_a_command_with_a_user(pair, line, words):
    daemon, agent = pair(v=f'"{line}" scale 2 as {pwd.getpwuid(os.geteuid()).pw_name}')
    assert "log of oledd-agent" in why(daemon, "v", words)
    assert "hunt" in agent.log()
    assert "hunt" not in str([daemon.do("status"), daemon.do("values"), daemon.log()])


@pytest.fixture
def ctl(build, commons):
    """A copy of oledctl that any user can run."""
    return shutil.copy(build / "client/oledctl", commons)


def test_a_command_can_use_oledctl_and_then_need_not_print(pair, ctl):
    many = f"for n in $(seq 20); do {ctl} set p$n=$n & done; wait"
    script = f"import subprocess as s; s.run(['{ctl}', 'set', 'script=1'])"
    daemon, _ = pair(piped=f'"echo a=1 | {ctl} set - && {ctl} values | grep -c ^a.*1$"',
                     many=f'"{many}"', own=f'"{ctl} set own=5"',
                     python=f'"/usr/bin/python3 -c \\"{script}\\""',
                     fails=f'"{ctl} show nothing"')
    wanted = {"a": 1, "own": 5, "script": 1, **{f"p{n}": n for n in range(1, 21)}}
    eventually(lambda: wanted.items() <= daemon.do("values")["values"].items())
    why(daemon, "fails", 'there is no screen "nothing"')
    eventually(lambda: len(daemon.do("status")["warnings"]) == 1)
    assert value(daemon, "piped") and value(daemon, "own") == 5


def test_a_buttons_command_can_use_oledctl_from_the_background(hands, agents, ctl):
    hand = hands({"values.up": 'run "echo 1"'}, a=f'press run "(sleep 0.1; {ctl} set a=1) &"')
    agents(hand.daemon)
    eventually(lambda: value(hand.daemon, "up"))
    hand.press("a")
    eventually(lambda: value(hand.daemon, "a"))


@as_root
def test_no_other_process_of_nobody_gets_a_connection(pair, ctl, commons):
    daemon, _ = pair(v=f'"export -p >{commons}/draft; mv {commons}/draft {commons}/env; sleep 600"')
    eventually((commons / "env").exists)
    result = subprocess.run(["sh", "-c", f". {commons}/env; {ctl} set a=1"], user=NOBODY.pw_uid,
                            group=NOBODY.pw_gid, extra_groups=[], capture_output=True, text=True)
    assert "OLEDD_AGENT" in (commons / "env").read_text()
    assert "no permission" in result.stderr and value(daemon, "a") is None


@as_root
@pytest.mark.parametrize("change", ["mode", "link"])
def test_a_command_gets_no_more_than_the_sockets_group(start, agents, ctl, change):
    daemon = start({"values.v": f'run "{ctl} set a=1"'})
    if change == "mode":
        daemon.path.chmod(0o600)
    else:
        daemon.path.symlink_to(daemon.path.rename(daemon.folder / "real"))
    agents(daemon)
    why(daemon, "v", "no permission")


@pytest.mark.parametrize("words, status", [
    (["--help"], 0), (["--version"], 0), (["--set", "values.v=run id"], 2), (["id"], 2),
    (["--config", "/no/such/file", "--socket", "s"], 78), (["--socket", "x" * 200], 2)])
def test_usage(build, tmp_path, words, status):
    result = subprocess.run([build / "daemon/oledd-agent", *words], capture_output=True, text=True,
                            cwd=tmp_path, timeout=PATIENCE)
    assert result.returncode == status
    assert "oledd-agent" in (result.stderr if status else result.stdout)
