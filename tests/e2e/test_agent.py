"""oledd-agent, and values from commands."""
import os
import pwd
import socket
import subprocess
from pathlib import Path

import pytest

from agent import agents_fixture, as_root, commons_fixture, reason, value  # noqa: F401
from harness import PATIENCE, eventually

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


@pytest.mark.parametrize("words, status", [
    (["--help"], 0), (["--version"], 0), (["--set", "values.v=run id"], 2), (["id"], 2),
    (["--config", "/no/such/file", "--socket", "s"], 78), (["--socket", "x" * 200], 2)])
def test_usage(build, tmp_path, words, status):
    result = subprocess.run([build / "daemon/oledd-agent", *words], capture_output=True, text=True,
                            cwd=tmp_path, timeout=PATIENCE)
    assert result.returncode == status
    assert "oledd-agent" in (result.stderr if status else result.stdout)
