"""oledd --setup, always with --config. The guest's tests have the service and the group."""
import contextlib
import errno
import os
import re
import signal
import struct
import subprocess
import sys

import pytest
from PIL import Image

from board import MODULES
from dialogue import Dialogue
from hardware import ALL_WIRES, is_powered_down, show
from harness import PATIENCE, ROOT, SAVED_AS, eventually

PI = "raspberrypi,4-model-b"
SAMPLE = (ROOT / "conf/oledd.conf").read_text()
STILL = "[status]\npages = none\n[care]\nshift = off\n"
WAVESHARE = {"model": "sh1106-128x64", "bus": "spi", "wires": "reset", "dc_line": 24,
             "reset_line": 25}


@pytest.fixture
def box(wired):
    """A board as it comes, with a configuration that names no panel. A wrong guess may break the
    datasheets' rules."""
    def unpack(*arguments, text=STILL, lawful=False, **options):
        daemon, board = wired(*arguments, lawful=lawful, **options)
        daemon.write("oledd.conf", text)
        daemon.env["PATH"] = f"{daemon.folder}/bin:/usr/bin:/bin"
        return daemon, board

    return unpack


@pytest.fixture
def talk():
    begun = []
    yield lambda *arguments, **options: begun.append(Dialogue(*arguments, **options)) or begun[-1]
    for dialogue in begun:
        dialogue.finish()


def unattended(daemon, *options, status=0):
    done = daemon.run("--setup", "--yes", *options)
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout + done.stderr


def settings(daemon):
    return dict(re.findall(r"^(\w+) = (.*)", daemon.run("--check").stdout, re.M))


def files(daemon):
    return {path.name: path.read_bytes() for path in daemon.folder.iterdir() if path.is_file()}


def install_tool(daemon, name, script):
    daemon.write(f"bin/{name}", f"#!/bin/sh\n{script}\n")
    (daemon.folder / "bin" / name).chmod(0o755)


def confirm(dialogue):
    dialogue.choose("Yes")
    if "Check the buttons" in dialogue.page:
        dialogue.type("n\n")
    assert dialogue.process.returncode == 0, dialogue.text


@pytest.mark.parametrize("model, status, answers", [
    ("ssd1306-128x64", 0, []),
    ("sh1106-128x64", 0x06, ["Shifted"]),
    ("sh1106-128x64", 0x06, ["Striped", "Shifted"]),
    ("ssd1306-128x32", 0x06, ["Striped"]),
    ("ssd1306-128x64", 0x03, ["Striped"]),
    ("ssd1306-128x64", 0x08, ["Nothing is lit"]),
    ("ssd1306-128x32", 0x08, ["Nothing is lit", "Striped"]),
    ("ssd1305-128x32", 0x06, ["Striped", "Striped", "Striped"]),
    ("ssd1306-72x40", 0x06, ["Cut off", "72x40"]),
    ("sh1107-128x128", 0x07, ["Cut off", "128x128"]),
], ids=str)
def test_the_answers_lead_to_the_right_model(box, talk, model, status, answers):
    daemon, board = box(model, status=status)
    dialogue = talk(daemon)
    for answer in answers:
        assert "│" not in dialogue.page or not board.shows(dialogue.picture())
        dialogue.choose(answer)
    assert board.shows(dialogue.picture())
    confirm(dialogue)
    assert not board.on and settings(daemon)["model"] == model
    show(daemon.start(), board)


def complaint(board, picture):
    """What an owner would say, who knows nothing of chips."""
    glass = board.glass()
    if glass and not glass.getbbox():
        return "Nothing is lit"
    if not glass or glass.size != picture.size:
        return "Striped"
    return None if board.shows(picture) else "Shifted"


@pytest.mark.parametrize("hint", [{}, {"readable": False}, {"status": 0x03}, {"status": 0x06},
                                  {"status": 0x07}, {"status": 0x08}], ids=str)
@pytest.mark.parametrize("model", ["ssd1306-128x64", "ssd1306-128x32", "sh1106-128x64",
                                   "ssd1309-128x64", "ssd1315-128x64", "ch1116-128x64"])
def test_a_common_module_is_right_within_three_answers_whatever_it_claims(box, talk, model, hint):
    daemon, board = box(model, **hint)
    dialogue = talk(daemon)
    for _ in range(3):
        if words := complaint(board, dialogue.picture()):
            dialogue.choose(words)
    assert board.shows(dialogue.picture())
    confirm(dialogue)
    show(daemon.start(), board)


@pytest.mark.parametrize("mounting, answers, written", [
    (Image.ROTATE_180, ["upside down"], ("180", "off")),
    (Image.FLIP_LEFT_RIGHT, ["MIRROR"], ("0", "on")),
    (Image.FLIP_TOP_BOTTOM, ["3", "4"], ("180", "on")),
    (Image.ROTATE_90, ["side"], ("90", "off")),
    (Image.ROTATE_270, ["side", "upside"], ("270", "off")),
], ids=str)
def test_a_panel_that_is_mounted_another_way(box, talk, mounting, answers, written):
    daemon, board = box(lawful=True)
    dialogue = talk(daemon)
    for answer in answers:
        assert board.glass().transpose(mounting) != dialogue.picture()
        dialogue.type(answer + "\n")
    assert board.glass().transpose(mounting).tobytes() == dialogue.picture().tobytes()
    dialogue.type("y\n")
    assert (settings(daemon)["rotate"], settings(daemon)["mirror"]) == written


def test_the_card_is_oledctls_and_fits_a_small_terminal_with_its_question(box, talk, start):
    daemon, board = box()
    page = talk(daemon, columns=80).page
    assert len(page[page.index("┌"):].split("\n")) <= 24
    assert max(map(len, page.split("\n"))) <= 80
    other = start()
    assert other.client.raw(other.ctl("test", "card", "--print").stdout.strip())["ok"]
    assert board.shows(other.shot())


@pytest.mark.parametrize("answer", ["Nothing is lit", "Striped", "Shifted"])
def test_when_the_guesses_run_out_every_model_is_offered(box, talk, answer):
    dialogue = talk(box()[0])
    while "Which size" not in dialogue.page:
        dialogue.choose(answer)
    assert set(re.findall(r'" +(\S+)', dialogue.page)) == set(MODULES)


@pytest.mark.parametrize("nonsense", ["0", "10", "no", "not the same", "3x", "\x1b[A", "x" * 500])
def test_an_answer_that_is_not_understood_is_asked_for_again(box, talk, nonsense):
    dialogue = talk(box()[0])
    dialogue.type(nonsense + "\n")
    assert "a number from 1 to 9" in dialogue.page and "Trying" not in dialogue.page


@pytest.mark.parametrize("words, tried", [
    ("nothing lit", "sh1106-128x64:"), ("half height", "ssd1306-128x32:"),
    ("shifted with noise", "sh1106-128x64:"), ("Upside-down", "ssd1306-128x64, turned by 180")])
def test_an_answer_may_leave_words_out(box, talk, words, tried):
    dialogue = talk(box()[0])
    dialogue.type(words + "\n")
    assert f"Trying {tried}" in dialogue.page


def test_a_model_that_the_owners_settings_rule_out_is_passed_over(box, talk):
    daemon, board = box(text="[panel]\nsupply = internal\n")
    dialogue = talk(daemon)
    dialogue.choose("Cut off")
    dialogue.choose("ssd1309")
    assert "has no charge pump" in dialogue.text and board.shows(dialogue.picture())
    confirm(dialogue)


@pytest.mark.parametrize("ending, status", [("\x03", 130), ("\x04", 1), ("q\n", 1),
                                            (signal.SIGHUP, 129), (signal.SIGTERM, 143)], ids=repr)
def test_leaving_changes_nothing_and_powers_down_in_order(wired, talk, ending, status):
    daemon, board = wired(wires=ALL_WIRES)
    before, dialogue = files(daemon), talk(daemon)
    dialogue.choose("Upside")
    assert board.on
    if isinstance(ending, str):
        dialogue.type(ending)
    else:
        dialogue.process.send_signal(ending)
        dialogue.listen()
    assert dialogue.process.returncode == status
    assert files(daemon) == before and is_powered_down(board)


def test_a_signal_while_the_card_is_on_its_way(box):
    daemon, board = box(stall_us=20_000, lawful=True)
    before = files(daemon)
    with subprocess.Popen(daemon.command("--setup", "--yes"), env=daemon.env) as setup:
        eventually(lambda: board.bytes)
        setup.send_signal(signal.SIGINT)
        board.stall_us = 0
        assert setup.wait(PATIENCE) == 130
    assert files(daemon) == before and not board.on


def test_without_a_terminal_it_points_to_yes(box):
    daemon, _ = box()
    done = subprocess.run(daemon.command("--setup"), env=daemon.env, stdin=subprocess.DEVNULL,
                          capture_output=True, text=True, timeout=PATIENCE)
    assert done.returncode == 1 and "--yes" in done.stdout


@pytest.mark.parametrize("model", ["ssd1306-128x64", "sh1106-128x64", "ch1116-128x64"])
def test_yes_takes_the_best_guess_and_keeps_it(box, model):
    daemon, board = box(model, address=0x3D, i2c_bus=3, lawful=True, text=SAMPLE + STILL)
    board.add_adapter(3, "header")
    install_tool(daemon, "systemctl", f"touch {daemon.folder}/touched")
    unattended(daemon)
    after = files(daemon)
    assert set(after) == {"oledd.conf", "oledd.conf.bak"}
    assert after["oledd.conf.bak"].decode() == SAMPLE + STILL
    added = f"[panel]\nmodel = {model}\ndevice = /dev/i2c-3\naddress = 0x3d\n"
    assert after["oledd.conf"].decode() == SAMPLE.replace("[panel]\n", added) + STILL
    assert "no change" in unattended(daemon) and files(daemon) == after
    show(daemon.start(), board)


def test_yes_keeps_what_works_even_against_its_guess_and_while_it_runs(box):
    daemon, board = box(text="[panel]\nmodel = ssd1306-64x48\nrotate = 90\n")
    before = files(daemon)
    unattended(daemon)
    assert files(daemon) == before
    daemon.start()
    assert "no change" in unattended(daemon)


def test_a_panel_that_has_moved_keeps_its_model(box):
    daemon, _ = box(address=0x3D, text="[panel]\nmodel = ssd1306-64x48\nrotate = 180\n")
    unattended(daemon)
    assert daemon.config.read_text().endswith("ssd1306-64x48\nrotate = 180\naddress = 0x3d\n")


@pytest.mark.parametrize("machine, options, words", [
    ({"plugged": False}, [], "No panel answers"),
    ({"plugged": False}, ["--product", "adafruit-pioled"], "nothing answers at 0x3c"),
    ({"plugged": False, "credulous": True}, [], "No panel answers"),
    ({"open_errno": errno.EACCES}, [], "no permission"),
    ({"kernel_driver": True}, [], "kernel driver"),
], ids=str)
def test_yes_with_no_panel_changes_nothing(box, machine, options, words):
    daemon, _ = box(**machine)
    before = files(daemon)
    assert words in unattended(daemon, *options, status=1)
    assert files(daemon) == before


def test_the_panel_of_another_oledd_is_not_taken(box, daemons):
    daemon, board = box(text="[panel]\nmodel = ssd1306-128x64\n" + STILL)
    image = show(daemon.start(), board)
    assert "in use by another oledd" in unattended(daemons(
        {"panel.model": None, "panel.bus": None}, env=board.env), status=1)
    assert board.shows(image)


@pytest.mark.parametrize("before, after", [
    ("", "[panel]\nmodel = M\n"),
    ("# Mine\n[care]\nshift = off", "# Mine\n[care]\nshift = off\n\n[panel]\nmodel = M\n"),
    ("[Panel] ; first\n  Model : 'sdd1306' # typo\n", "[Panel] ; first\n  Model : M # typo\n"),
    ("[panel]\nmodel = # to do\nrotate = 180", "[panel]\nmodel = M # to do\nrotate = 180"),
    ("[panel]\nrotate = 180 ; lid\n\n# Pins\n[gpio]\n",
     "[panel]\nrotate = 180 ; lid\nmodel = M\n\n# Pins\n[gpio]\n"),
    ("[panel]\nproduct = pimoroni-1.12-spi\ncolumn-offset = 0\n[alerts]\nmodel = a above 1\n",
     "[panel]\n#product = pimoroni-1.12-spi\n#column-offset = 0\nmodel = M\n[alerts]\n"
     "model = a above 1\n"),
    ("[panel]\nmodel = sdd1306\n[panel]\nmodel = 1306\n",
     "[panel]\n#model = sdd1306\n[panel]\nmodel = M\n"),
], ids=["empty", "no section", "typo", "no value", "other keys", "another panel", "two tries"])
def test_the_owners_lines_and_comments_stay(box, before, after):
    daemon, _ = box(text=before)
    unattended(daemon)
    assert daemon.config.read_text() == after.replace(" M\n", " M \n").replace(
        " M ", " ssd1306-128x64 ").replace(" \n", "\n")


@pytest.mark.parametrize("saved_as", SAVED_AS)
def test_however_the_file_was_saved(box, saved_as):
    old = SAVED_AS[saved_as]("# Süß\n[panel]\nfarewell = Tschüß\n")
    daemon, _ = box(text=old)
    unattended(daemon)
    assert daemon.config.read_text().splitlines() == [
        "# Süß", "[panel]", "farewell = Tschüß", "model = ssd1306-128x64"]
    assert len(set(re.findall(b"\r\n|\r|\n", daemon.config.read_bytes()))) == 1
    assert files(daemon)["oledd.conf.bak"] == old


def test_a_link_a_mode_and_an_earlier_copy_stay(box):
    daemon, _ = box()
    real = daemon.config.rename(daemon.folder / "real.conf")
    daemon.config.symlink_to(real)
    real.chmod(0o640)
    daemon.write("real.conf.bak", "earlier")
    unattended(daemon)
    assert daemon.config.is_symlink() and real.stat().st_mode & 0o777 == 0o640
    assert (files(daemon)["real.conf.bak"], files(daemon)["real.conf.bak2"]) == (
        b"earlier", STILL.encode())


def test_a_new_file_can_be_read_by_the_service_and_has_what_set_gives(box):
    daemon, _ = box()
    daemon.config.unlink()
    daemon.wrapper = ["sh", "-c", 'umask 077; exec "$@"', "sh"]
    unattended(daemon, "--set", "Panel.Farewell=No. #1", "--set", "care.dim-after=off")
    assert daemon.config.stat().st_mode & 0o777 == 0o644
    assert (settings(daemon)["farewell"], settings(daemon)["dim_after"]) == ('"No. #1"', "off")


@pytest.mark.parametrize("options, text, status, words", [
    ([], "[panel]\nmodel = x\n[care]\nshfit = off\n", 78, 'oledd.conf:4: unknown key "shfit"'),
    (["--product", "pironman5"], "[panel\n", 78, "oledd.conf:1"),
    (["--product", "pironman-5"], "", 2, "did you mean pironman5?"),
    (["--set", "rotate"], "", 2, "SECTION.KEY=VALUE"),
    (["--set", "panel.rotate=7"], "", 78, "rotate cannot be"),
    (["--check"], "", 2, "only one of"),
    (["no-such-bus"], "", 1, "no I2C adapter is named"),
    (["--config", "/dev/null"], "", 1, "not a regular file"),
    (["--config", "/nonexistent/oledd.conf"], "", 1, "cannot write"),
], ids=str)
def test_a_mistake_is_named_and_nothing_changes(box, options, text, status, words):
    daemon, board = box(text=text)
    before = files(daemon)
    assert words in unattended(daemon, *options, status=status)
    assert files(daemon) == before and board.bytes == 0


@pytest.mark.parametrize("text, lines", [("[panel]\nmodel = ssd1306-128x64\nrotate = 18O\n", ["3"]),
                                         (SAMPLE, [])], ids=["a typo", "no model"])
def test_a_faulty_line_is_named_before_it_is_replaced(box, text, lines):
    said = unattended(box(text=text)[0])
    assert re.findall(r"a line has a mistake: \S+conf:(\d*)", said) == lines


def test_a_drop_in_that_overrides_is_named(box, talk):
    daemon, board = box()
    daemon.write("oledd.conf.d/old.conf", "[panel]\nbrightness = 80\nrotate = 180\n")
    dialogue = talk(daemon)
    dialogue.choose("Upside")
    assert board.shows(dialogue.picture())
    confirm(dialogue)
    assert re.findall(r"old.conf:\d overrides this with (\w+)", dialogue.text) == ["rotate"]


def test_a_drop_in_with_another_product_is_named_once(box):
    daemon, _ = box()
    daemon.write("oledd.conf.d/old.conf", "[panel]\nproduct = piscsi\n")
    assert re.findall(r"old.conf:2 overrides this with (\w+)",
                      unattended(daemon, "--product", "pironman5")) == ["product"]


@pytest.mark.parametrize("model, rotate", [("ssd1306-128x32", "180"), ("sh1106-128x64", "0")])
def test_a_product_that_names_the_same_panel_keeps_its_mounting(box, model, rotate):
    daemon, _ = box("ssd1306-128x32", text=f"[panel]\nmodel = {model}\nrotate = 180\n")
    unattended(daemon, "--product", "adafruit-pioled")
    assert (settings(daemon)["product"], settings(daemon)["rotate"]) == ("adafruit-pioled", rotate)


def test_a_named_product_skips_the_search_and_replaces_the_panel_before(box):
    daemon, board = box(address=0x3D, text="[panel]\nmodel = sh1106-128x64\nbrightness = 70\n")
    board.add_adapter(3, "other")
    unattended(daemon, "--product", "PiKVM-V4-Plus")
    assert board.touched == 1 << 1
    assert daemon.config.read_text() == ("[panel]\n#model = sh1106-128x64\nbrightness = 70\n"
                                         "product = pikvm-v4-plus\naddress = 0x3d\n")
    assert "no change" in unattended(daemon, "--product", "pikvm-v4-plus")


@pytest.mark.parametrize("tree, model, product", [
    ({"hat/product_id": "0x0132", "hat/product_ver": "0x000a"}, "ssd1306-128x64", "pironman5"),
    ({"hat_1/product_id": "0x0132", "hat_1/product_ver": "0x000b"}, "ssd1306-128x64",
     "pironman5-max"),
    ({"hat/product_id": "0x0134", "hat/product_ver": "0x000a"}, "ssd1306-128x64", "none"),
    ({"compatible": "kobol,helios4\0marvell,armada388"}, "sh1106-128x64", "helios4"),
    ({"compatible": "kobol,helios4"}, "ssd1306-128x64", "helios4"),
    ({"compatible": "hardkernel,odroid-hc4"}, "ssd1306-128x64", "odroid-hc4"),
], ids=str)
def test_the_device_tree_names_a_product(box, tree, model, product):
    daemon, board = box(model)
    for name, value in tree.items():
        board.describe(name, value)
    unattended(daemon)
    found = settings(daemon)
    assert (found["product"], found["model"], found["device"]) == (product, model, "/dev/i2c-1")


def test_of_two_panels_the_owner_chooses(box, talk):
    daemon, _ = box(also_address=0x3D)
    dialogue = talk(daemon)
    dialogue.choose("0x3d")
    confirm(dialogue)
    assert settings(daemon)["address"] == "0x3d"


@pytest.mark.parametrize("choice, answers, product", [
    ('1.3" OLED HAT', [], "waveshare-1.3-hat"), ("seven pins", ["Shifted", "Upside"], "none")])
def test_with_no_answer_on_i2c_it_offers_spi(box, talk, choice, answers, product):
    daemon, board = box(**WAVESHARE)
    dialogue = talk(daemon)
    for answer in [choice, *answers]:
        dialogue.choose(answer)
    assert board.shows(dialogue.picture().transpose(Image.ROTATE_180))
    confirm(dialogue)
    assert (settings(daemon)["product"], settings(daemon)["bus"]) == (product, "spi")


def test_a_hat_that_is_held_in_reset_is_offered_too(box, talk):
    daemon, board = box("ssd1306-128x32", wires="reset", reset_line=23, lawful=True)
    dialogue = talk(daemon)
    dialogue.choose("Penta SATA HAT on a Raspberry Pi")
    assert board.shows(dialogue.picture())
    confirm(dialogue)
    assert settings(daemon)["product"] == "radxa-penta"


@pytest.mark.parametrize("wires", ["reset", ALL_WIRES])
def test_a_panel_that_the_owners_lines_keep_silent_is_found(box, wires):
    daemon, board = box("sh1106-128x64", wires=wires, address=0x3D, lawful=True)
    unattended(daemon, *(f"--set={key}={line}" for key, line in board.settings.items()
                         if key.startswith("gpio.")))
    assert (settings(daemon)["model"], settings(daemon)["address"]) == ("sh1106-128x64", "0x3d")
    show(daemon.start(), board)


def test_a_search_in_vain_leaves_the_supplies_off(box):
    daemon, board = box(wires=ALL_WIRES, plugged=False, lawful=True,
                        text="[gpio]\nreset = GPIO9\nvcc = GPIO10\nvdd = GPIO11\n")
    assert "No panel answers" in unattended(daemon, status=1) and is_powered_down(board)


def test_a_hat_that_is_held_in_reset_may_have_the_other_address(box):
    daemon, _ = box("ssd1306-128x32", wires="reset", reset_line=23, address=0x3D, lawful=True)
    unattended(daemon, "--product", "radxa-penta")
    assert settings(daemon)["address"] == "0x3d"


def test_a_dark_panel_on_spi_brings_a_hint_that_stays_in_sight(box, talk):
    dialogue = talk(box(**WAVESHARE)[0], "--product", "waveshare-1.3-hat")
    dialogue.choose("Nothing is lit")
    assert "loose wire" in dialogue.page[dialogue.page.index("┘"):]


def test_a_hat_whose_resistors_were_moved(box):
    daemon, board = box(**{**WAVESHARE, "bus": "i2c"})
    unattended(daemon, "--product", "waveshare-1.3-hat", "--set", "panel.bus=i2c")
    assert daemon.config.read_text().endswith("bus = i2c\nproduct = waveshare-1.3-hat\n")


def test_from_a_hat_that_is_gone_to_the_panel_that_is_there(box, talk):
    daemon, board = box(text="[panel]\nproduct = waveshare-1.3-hat\n")
    dialogue = talk(daemon)
    dialogue.choose("something else")
    dialogue.choose("another panel")
    assert board.shows(dialogue.picture())
    confirm(dialogue)


@pytest.mark.parametrize("compatible, marks, words", [
    (PI, {}, "/boot/firmware/config.txt, under [all] .* dtparam=i2c_arm=on"),
    (PI, {"/boot/config.txt": b""}, "in /boot/config.txt"),
    (PI, {"/etc/os-release": b"ID=ubuntu\n", "raspi-config": b""}, "/boot/firmware/config.txt"),
    (PI, {"raspi-config": b""}, "sudo raspi-config nonint do_i2c 0"),
    (PI, {"/boot/dietpi/func/dietpi-set_hardware": b""}, "reboot.*dietpi-set_hardware i2c enable"),
    ("radxa,rockpi4", {"/boot/dietpi/func/dietpi-set_hardware": b""}, "/boot/dietpiEnv.txt"),
    ("radxa,rockpi4", {"/boot/armbianEnv.txt": b""}, "overlays= line of /boot/armbianEnv.txt"),
    ("radxa,rockpi4", {"/boot/dtbo/a.dtbo.disabled": b""}, "rsetup.*u-boot-update"),
    ("some,board", {}, "device tree"),
    (None, {}, "USB bridge"),
], ids=str)
def test_it_says_how_to_switch_the_bus_on_here(box, compatible, marks, words):
    daemon, board = box()
    board.file("/dev/i2c-1").unlink()
    board.add_adapter(20, "fef04500.i2c")
    if compatible:
        board.describe("compatible", compatible)
    for path, content in marks.items():
        if path.startswith("/"):
            board.file(path, content).chmod(0o755)
        else:
            install_tool(daemon, path, f"touch {daemon.folder}/ran")
    assert re.search(words.replace("[", r"\["), unattended(daemon, status=1), re.S)
    assert "ran" not in files(daemon)


def test_it_says_when_only_the_module_is_missing(box):
    daemon, board = box()
    board.file("/dev/i2c-1").unlink()
    assert "modprobe i2c-dev" in unattended(daemon, status=1)


@pytest.mark.parametrize("machine, node, options, call", [
    ({}, "/dev/i2c-1", [], "nonint do_i2c 0"),
    (WAVESHARE, "/dev/spidev0.0", ["--product", "waveshare-1.3-hat"], "nonint do_spi 0"),
], ids=["i2c", "spi"])
def test_it_runs_raspi_config_if_it_may_and_goes_on(box, talk, machine, node, options, call):
    daemon, board = box(**machine)
    board.describe("compatible", PI)
    board.add_adapter(20, "fef04500.i2c")
    real = board.file(node)
    real.unlink()
    install_tool(daemon, "raspi-config", f'echo "$@" >>{daemon.folder}/calls; : >{real}')
    refusing = talk(daemon, *options)
    refusing.type("n\n")
    assert "calls" not in files(daemon)
    dialogue = talk(daemon, *options)
    dialogue.type("\n")
    confirm(dialogue)
    assert files(daemon)["calls"].decode() == call + "\n"


RELAYS = {"expander_address": 0x3C, "expander_pins": 0xFF}


@pytest.mark.parametrize("pins", [0xFF, 0xFE, 0xF0, 0x7F, 0x55, 0x0F, 0x86], ids=hex)
@pytest.mark.parametrize("options", [[], ["1"], ["--set", "panel.model=sh1106-128x64"]], ids=str)
def test_yes_writes_nothing_to_a_relay_board(box, pins, options):
    daemon, board = box(plugged=False, expander_address=0x3C, expander_pins=pins)
    before = files(daemon)
    assert unattended(daemon, *options, status=1).count(f"reads as 0x{pins:02x}") == 1
    assert board.expander_writes == 0 and files(daemon) == before


@pytest.mark.parametrize("pins", [0x00, 0x06, 0x43], ids=hex)
def test_a_relay_board_that_reads_like_a_panel_gets_no_picture_and_keeps_its_state(box, pins):
    daemon, board = box(plugged=False, expander_address=0x3C, expander_pins=pins)
    assert "relay board" in unattended(daemon, status=1)
    assert board.expander_pins == pins and board.expander_writes <= 3


@pytest.mark.parametrize("options, tree, status", [
    ([], None, 0), ([], "kobol,helios4", 0), (["--product", "pironman5"], None, 0),
    (["--set", "panel.model=ssd1306-128x64"], None, 0), (["--set", "panel.address=0x3c"], None, 1),
], ids=str)
def test_a_panel_beside_a_relay_board(box, options, tree, status):
    daemon, board = box(address=0x3D, **RELAYS)
    if tree:
        board.describe("compatible", tree)
    unattended(daemon, *options, status=status)
    assert board.expander_writes == 0
    assert status or settings(daemon)["address"] == "0x3d"


def test_a_relay_board_is_neither_a_recognised_product_nor_a_products_other_address(box):
    daemon, board = box(plugged=False, **RELAYS)
    board.describe("compatible", "kobol,helios4")
    unattended(daemon, status=1)
    board.expander_address = 0x3D
    unattended(daemon, "--product", "pironman5", status=1)
    assert board.expander_writes == 0


def test_enter_does_not_confirm_a_doubtful_device_and_nor_does_a_choice_of_hat(box, talk):
    daemon, board = box(plugged=False, **RELAYS)
    dialogue = talk(daemon)
    assert dialogue.page.endswith("[y/N] ")
    dialogue.type("\n")
    dialogue.choose("Penta SATA HAT on a Raspberry Pi")
    dialogue.type("\n")
    assert dialogue.process.returncode == 1 and board.expander_writes == 0


def test_going_back_spares_a_relay_board(box, talk):
    daemon, board = box(address=0x3D, **RELAYS)
    dialogue = talk(daemon, "--product", "pironman5")
    for answer in "something else", "another panel", "0x3c":
        dialogue.choose(answer)
    dialogue.type("n\n")
    confirm(dialogue)
    assert board.expander_writes == 0 and settings(daemon)["address"] == "0x3d"


def test_the_user_can_confirm_a_panel_that_reads_0xff(box, talk):
    daemon, board = box(status=0xFF)
    dialogue = talk(daemon)
    assert board.bytes == 0
    dialogue.type("y\n")
    assert board.shows(dialogue.picture())
    confirm(dialogue)
    assert "needs no change" in unattended(daemon)
    assert "needs no change" in unattended(daemon, "1")


@pytest.mark.parametrize("machine, options", [
    ({"status": 0xFF}, ["--product", "pironman5"]), ({"in_data": True}, []),
    ({"readable": False}, []), ({"cannot_read": True}, []), ({"model": "ssd1315-128x64"}, []),
], ids=str)
def test_yes_still_finds_a_panel_that_gives_no_status(box, machine, options):
    daemon, board = box(**machine)
    board.fill_ram([0])
    unattended(daemon, *options)
    show(daemon.start(), board)


def driven(board):
    return [line for line in range(64) if board.driven >> line & 1]


@pytest.mark.parametrize("guess", ["seven pins", '1.3" OLED HAT'])
def test_an_abandoned_guess_leaves_no_pin(box, talk, guess):
    daemon, board = box(plugged=False)
    dialogue = talk(daemon)
    dialogue.choose(guess)
    dialogue.choose("something else")
    assert driven(board) == [24, 25]
    board.plugged, board.driven = True, 0
    dialogue.choose("another panel")
    confirm(dialogue)
    assert driven(board) == []
    assert daemon.config.read_text() == STILL + "\n[panel]\nmodel = ssd1306-128x64\n"


@pytest.mark.parametrize("panel, options, tree", [
    ("", ["--product", "pironman"], None),
    ("model = ssd1306-128x64", ["--product", "pironman"], None),
    ("product = piscsi", ["--product", "pironman"], None),
    ("", [], "hardkernel,odroid-hc4"),
    ("bus = spi3", [], None),
    ("model = sh1106-128x64\nbus = spi3", ["1"], None),
    ("[gpio]\ndc = GPIO24", [], None),
], ids=repr)
def test_the_pins_of_another_panel_are_not_driven(box, panel, options, tree):
    daemon, board = box(text=f"[panel]\n{panel}\n[gpio]\nreset = GPIO26\nvdd = GPIO27\n")
    if tree:
        board.describe("compatible", tree)
    assert '"reset" line is now a comment' in unattended(daemon, *options)
    assert driven(board) == []
    assert "#reset = GPIO26\n#vdd = GPIO27\n" in daemon.config.read_text()


@pytest.mark.parametrize("text", ["product = radxa-penta",
                                  "model = ssd1306-128x64\n[gpio]\nreset = GPIO26"])
def test_a_panel_of_another_kind_does_not_inherit_pins(box, text):
    daemon, _ = box("sh1106-128x64", address=0x3D, text=f"[panel]\n{text}\n")
    unattended(daemon)
    assert settings(daemon)["reset"] == "none"


def test_going_back_from_the_configured_panel_drops_its_pins(box, talk):
    daemon, board = box(text="[panel]\nmodel = ssd1306-128x64\n[gpio]\nreset = GPIO26\n")
    dialogue = talk(daemon)
    dialogue.choose("something else")
    board.driven = 0
    dialogue.choose("another panel")
    confirm(dialogue)
    assert 26 not in driven(board) and settings(daemon)["reset"] == "none"


def test_a_product_keeps_the_pins_that_were_given_for_it(box):
    daemon, board = box(wires="reset")
    unattended(daemon, "--product", "pironman", "--set", "gpio.reset=GPIO9")
    assert "needs no change" in unattended(daemon, "--product", "pironman")
    assert driven(board) == [9]


def test_files_with_the_names_that_setup_likes_are_left_alone(box):
    daemon, _ = box()
    for name in "new", "new2", "bak.new":
        daemon.write(f"oledd.conf.{name}", name)
    (daemon.folder / "oledd.conf.bak").symlink_to("nowhere")
    before = files(daemon)
    unattended(daemon)
    assert files(daemon) == {**before, "oledd.conf": daemon.config.read_bytes(),
                             "oledd.conf.bak2": STILL.encode()}
    assert os.readlink(daemon.folder / "oledd.conf.bak") == "nowhere"


def test_a_link_to_a_missing_file_is_not_replaced(box):
    daemon, _ = box()
    daemon.config.unlink()
    daemon.config.symlink_to("unmounted/oledd.conf")
    assert "does not exist" in unattended(daemon, status=1) and daemon.config.is_symlink()


@pytest.mark.parametrize("first, then", [(STILL, STILL.replace("none", "cpu ")), (None, STILL),
                                         (STILL, None)], ids=["edited", "created", "deleted"])
def test_a_change_made_while_a_question_waits_is_kept(box, talk, first, then):
    def save(text):
        daemon.config.unlink(missing_ok=True)
        if text:
            daemon.config.write_text(text)

    daemon, _ = box()
    save(first)
    dialogue = talk(daemon)
    save(then)
    before = files(daemon)
    dialogue.choose("Yes")
    assert dialogue.process.returncode == 1 and "was changed while" in dialogue.text
    assert files(daemon) == before


def test_a_failed_fsync_of_the_folder_is_reported_and_the_backup_stays(box):
    daemon, _ = box(folder_fsync_errno=errno.EIO)
    text = unattended(daemon, status=1)
    assert "may not survive a power cut" in text and "Wrote" in text and "not changed" not in text
    assert files(daemon)["oledd.conf.bak"] == STILL.encode()
    assert settings(daemon)["model"] == "ssd1306-128x64"


def acl_for(reader):
    """As the kernel stores it: the owner, one more user, the group, the mask and the others."""
    entries = (1, 6, -1), (2, 4, reader), (4, 0, -1), (16, 4, -1), (32, 0, -1)
    return struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries)


@pytest.mark.parametrize("attributes", [
    {}, {"system.posix_acl_access": acl_for(1234), "user.note": b"mine"}], ids=["none", "some"])
def test_the_acl_and_other_attributes_stay_as_they_are(box, attributes):
    daemon, _ = box()
    try:
        os.setxattr(daemon.folder, "system.posix_acl_default", acl_for(4321))
        for name, value in attributes.items():
            os.setxattr(daemon.config, name, value)
    except OSError as error:
        pytest.skip(f"this file system has no extended attributes: {error}")
    mode = daemon.config.stat().st_mode
    unattended(daemon)
    for path in daemon.config, daemon.folder / "oledd.conf.bak":
        assert path.stat().st_mode == mode
        assert {name: os.getxattr(path, name) for name in os.listxattr(path)
                if not name.startswith("security.")} == attributes


@pytest.mark.parametrize("fault, words", [({"plugged": False}, "nothing answers at 0x3c"),
                                          ({"bus_errno": errno.ETIMEDOUT}, "0x3c, or"),
                                          ({"open_errno": errno.EACCES}, "no permission"),
                                          ({"kernel_driver": True}, "kernel driver")], ids=str)
@pytest.mark.parametrize("options", [[], ["--product", "pironman5"]], ids=str)
def test_a_bus_error_is_printed_once(box, fault, words, options):
    daemon, _ = box(text="[panel]\nmodel = ssd1306-128x64\n", **fault)
    assert unattended(daemon, *options, status=1).count(words) == 1


@contextlib.contextmanager
def rival_on(board, name):
    """A program that has the bus open, and must still run at the end."""
    with open(board.file("/dev/i2c-1")) as node, subprocess.Popen(
            [sys.executable, "-c", "input()", name], stdin=subprocess.PIPE,
            pass_fds=[node.fileno()], cwd="/") as rival:
        node.close()
        yield rival
        assert rival.poll() is None
        rival.communicate(b"\n")


@pytest.mark.parametrize("name, options, words", [
    ("stats\x1b[2J.py", [], r"stats\u001b[2J.py If it draws"),
    ("/opt/pironman5/main.py", [], "it also runs the fan"),
    ("main.py", ["--product", "argon-one-v5"], "may also run the fan"),
], ids=["a script", "a vendor's", "on a product with a fan"])
def test_a_program_that_has_the_bus_is_named_and_spared(box, name, options, words):
    daemon, board = box()
    with rival_on(board, name) as rival:
        text = " ".join(unattended(daemon, *options).split())
    assert words in text[text.index(f"process {rival.pid}"):]


@pytest.mark.parametrize("text", ["", "[panel]\nmodel = ssd1306-128x64\n"], ids=["new", "kept"])
def test_the_warning_of_such_a_program_waits_to_be_read(box, talk, text):
    daemon, board = box(text=text)
    before = files(daemon)
    with rival_on(board, "pironman5"):
        refusing = talk(daemon)
        assert "the fan" in refusing.text and "┌" not in refusing.text
        refusing.type("no\n")
        assert refusing.process.returncode == 1 and files(daemon) == before and not board.on
        dialogue = talk(daemon)
        dialogue.type("\n")
        confirm(dialogue)


def test_the_service_has_no_code_to_start_a_process(build):
    symbols = subprocess.check_output(["nm", "--dynamic", "--undefined-only", "-j",
                                       build / "daemon/oledd"], text=True)
    assert not re.search("^(v?fork|posix_spawnp?|system|popen|clone)@", symbols, re.M)


def test_the_first_menu_offers_to_look_for_another_panel(box, talk):
    daemon, board = box(**WAVESHARE, text="[panel]\nproduct = waveshare-1.3-hat\n")
    dialogue = talk(daemon)
    assert "Starting with the panel" in dialogue.text and " 8  Cut off" in dialogue.page
    dialogue.type("9\n")
    assert "A search cannot find these panels" in dialogue.page


def test_a_trial_names_the_setting_that_it_changes(box, talk):
    dialogue = talk(box()[0])
    while "Trying ssd1315" not in dialogue.page:
        dialogue.choose("Nothing is lit")
    assert "Trying ssd1315-128x64, iref = internal:" in dialogue.page


def test_an_answer_that_is_not_yes_or_no_is_explained(box, talk):
    dialogue = talk(box(**WAVESHARE)[0], "--product", "waveshare-1.3-hat")
    dialogue.choose("Yes")
    dialogue.type("ja\n")
    assert "type y or n" in dialogue.page and "Check the buttons" in dialogue.page


def test_without_questions_it_says_what_to_do_about_a_wrong_picture(box):
    daemon, _ = box("sh1106-128x64", text="[panel]\nmodel = ssd1306-128x64\n")
    said = unattended(daemon)
    assert "does not look like" in said and "run setup again without --yes" in said


def test_the_file_and_its_backup_are_named_alike(box):
    daemon, _ = box()
    (daemon.folder / "oledd.conf").rename(daemon.folder / "real.conf")
    (daemon.folder / "oledd.conf").symlink_to("real.conf")
    assert re.search(r"Wrote (\S+)\. The old file is now \1\.bak\.", unattended(daemon))
