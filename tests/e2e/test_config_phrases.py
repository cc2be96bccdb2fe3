"""The lines of [values] and [buttons], as --check reads them."""
import pytest

from harness import SAVED_AS


@pytest.fixture
def check(daemons):
    def run(section, *lines, save=SAVED_AS["plain"]):
        daemon = daemons()
        own = "".join(f"{line}\n" for line in (f"[{section}]", *lines))
        daemon.config.write_bytes(save(daemon.config.read_text() + own))
        return daemon.run("--check")
    return run


def printed(result, section):
    assert (result.returncode, result.stderr) == (0, "")
    return result.stdout.split(f"[{section}]\n")[1].split("\n[")[0].splitlines()


READINGS = [
    ("values", "file /sys/t scale 0.001", None),
    ("values", 'run "mailq | tail -n 1" every 1min', None),
    ("values", 'run "docker ps -q" every 30s as root', 'run "docker ps -q" as root every 30s'),
    ("values", "RUN uptime", 'run "uptime" every 1min'),
    ("values", "File '/a b' Scale 0,5 Every 1 h 30 min", 'file "/a b" every 90min scale 0.5'),
    ("values", "file /a every 1,5 s, scale -1e-3 # why", "file /a every 1500ms scale -0.001"),
    ("values", """run 'echo "a; b" # c' every 5""", """run 'echo "a; b" # c' every 5s"""),
    ("values", """run “echo "it's"” every 5s""", None),
    ("values", r'run "printf \"%s;\n\" a" every 5 # "b"', r"""run 'printf "%s;\n" a' every 5s"""),
    ("values", r'file /a/*/b match "\d; #(\.\\)" scale 2', None),
    ("values", r'run id match "\"; (.)"', """run "id" match '"; (.)' every 1min"""),
    ("buttons", 'GPIO5 press next hold 3s run "systemctl poweroff" as root', None),
    ("buttons", "GPIO6 press previous double show clock", None),
    ("buttons", "GPIO5", None),
    ("buttons", "gpiochip0:2 Active High, Hold Sleep, Press Dimmer",
     "gpiochip0:2 active-high press dimmer hold 1s sleep"),
    ("buttons", '"PIN 7" active-low hold 1,5 s none', '"PIN 7" hold 1500ms none'),
]


@pytest.mark.parametrize("section, written, proper", READINGS)
def test_a_line_is_printed_so_that_it_reads_back(check, section, written, proper):
    wanted = [f"x = {proper or written}"]
    assert printed(check(section, f"X = {written}"), section) == wanted
    assert printed(check(section, *wanted), section) == wanted


@pytest.mark.parametrize("way", SAVED_AS)
def test_however_it_is_saved(check, way):
    line = 'x = run "echo 5 °C" every 2s'
    assert printed(check("values", line, save=SAVED_AS[way]), "values") == [line]


@pytest.mark.parametrize("section, written, words", [
    ("values", "/sys/t", "expected file PATH"),
    ("values", "file", "needs a path"),
    ("values", "file /a b", "goes in quotes"),
    ("values", "file /a as root", 'not "as"'),
    ("values", "file /a scale", "needs a number"),
    ("values", "file /a scale 0", "needs a number"),
    ("values", "file /a scale 1,000", "ambiguous"),
    ("values", "file /a every 0", "at least 10ms"),
    ("values", "file /a every 5 moons", 'not "moons"'),
    ("values", "file /a match", "expression in quotes"),
    ("values", 'file /a match "a"b"', "expression in quotes"),
    ("values", 'file /a match "t=("', 'match "t=(": '),
    ("values", 'file /a match "(.*?)x"', "*? is not supported"),
    ("values", r'file /a match "(a)\1"', r"\1 is not known"),
    ("values", 'file /a match "((a{99}){99}){99}"', "more than 256 times"),
    ("values", f'file /a match "{"a" * 257}"', "at most 256 bytes"),
    ("values", 'run ""', "needs a command"),
    ("values", "run uptime -p", "goes in quotes"),
    ("values", 'run "uptime -p', "do not pair"),
    ("values", 'run "echo "a b""', "do not pair"),
    ("values", r'run "echo a\"', "do not pair"),
    ("values", "run id as", "needs a user"),
    ("buttons", "press next", "line comes first"),
    ("buttons", "5 press next", "GPIO5"),
    ("buttons", "GPIO5 GPIO6", 'not "GPIO6"'),
    ("buttons", "GPIO5 tap next", "press, double or hold"),
    ("buttons", "GPIO5 press", "needs an action"),
    ("buttons", "GPIO5 press nxet", 'not "nxet"'),
    ("buttons", "GPIO5 press show", "name of a page"),
    ("buttons", "GPIO5 press next press none", "given twice"),
    ("buttons", "GPIO5 hold 0 sleep", "from 100ms to 1min"),
    ("buttons", "GPIO5 press next as root", 'not "as"'),
])
def test_a_mistake_is_named_with_its_line(check, section, written, words):
    result = check(section, f"x = {written}")
    assert result.returncode == 78
    assert f"oledd.conf:12: {section[:-1]} x: " in result.stderr and words in result.stderr


@pytest.mark.parametrize("section, first, second", [("values", "file /a", "file /b"),
                                                    ("buttons", "GPIO5", "GPIO6")])
def test_a_later_line_replaces_or_removes(check, section, first, second):
    lines = f"a = {first}", f"b = {first}", f"a = {second}", "b = off"
    result = check(section, *lines)
    assert f"[{section}]\na = {second}\n" in result.stdout and "\nb = " not in result.stdout
    assert result.returncode == 0 and result.stderr.count("twice") == 1


@pytest.mark.parametrize("other", ["b = gpio5", "[gpio]\nreset = GPIO5"])
def test_a_line_has_one_use(check, other):
    result = check("buttons", "a = GPIO5", other)
    assert result.returncode == 78 and "is used for" in result.stderr


@pytest.mark.parametrize("section, text, most", [("values", "file /", 64), ("buttons", "GPIO", 16)])
def test_the_limit(check, section, text, most):
    lines = [f"n{n} = {text}{n}" for n in range(most + 1)]
    assert len(printed(check(section, *lines[:-1]), section)) == most
    assert f"at most {most} lines" in check(section, *lines).stderr
