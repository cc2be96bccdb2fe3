"""What oledd advises about vendors' programs, and about switching a bus on."""
import configparser
import re
import subprocess
import sys

import pytest

from harness import ROOT, eventually

HARMFUL = re.compile(r"\b(stop|disable|kill|mask)", re.I)
PI = "raspberrypi,4-model-b"


def run_setup(daemon, *options):
    """Its output, on one line."""
    daemon.env["PATH"] = f"{daemon.folder}/bin:/usr/bin:/bin"
    done = daemon.run("--setup", "--yes", *options)
    return " ".join((done.stdout + done.stderr).split())


def advice_on(wired, command, *options):
    """What setup says of a program that has the bus open."""
    daemon, board = wired(lawful=False)
    with open(board.file("/dev/i2c-1")) as node, subprocess.Popen(
            [sys.executable, "-c", "import sys; sys.stdin.read()", command], stdin=subprocess.PIPE,
            pass_fds=[node.fileno()], cwd="/") as program:
        node.close()
        text = run_setup(daemon, *options)
    return text[text.index(f"process {program.pid}"):]


@pytest.mark.parametrize("product, command, step", [
    ("radxa-penta", "/usr/bin/rockpi-penta/main.py",
     "UnsetEnvironment=OLED_RESET\\n' | sudo tee /etc/systemd/system/rockpi-penta.service.d/"),
    ("radxa-quad", "/usr/bin/rockpi-quad/main.py", "rockpi-quad.service.d/oledd.conf sudo reboot"),
    ("pironman", "/opt/pironman/main.py", "mv /opt/pironman/Minecraftia-Regular.ttf"),
    ("pironman5", "/opt/pironman5/venv/bin/pironman5", "pironman5 --oled-enable off"),
    ("pironman5-max", "/opt/pironman5/venv/bin/pironman5", "pironman5 --oled-enable off"),
    ("argon-eon", "/etc/argon/argononed.py", "enabled=N"),
    ("argon-one-v5", "/etc/argon/argononed.py", "enabled=N"),
    ("waveshare-poe-hat-b", "PoE_HAT_B_code/python/examples/main.py", "show.ShowImage"),
    ("yahboom-cooling-hat", "RGB_Cooling_HAT.py", "disp.display()"),
    ("yahboom-cooling-hat", "./temp_control", "no step is known"),
    ("blikvm-hat", "./kvmd-main", "app.json"),
    ("blikvm-cm4", "./kvmd-main", "app.json"),
])
def test_a_program_that_runs_a_fan_gets_a_step_that_keeps_it_running(wired, product, command, step):
    for text in advice_on(wired, command), advice_on(wired, "main.py", "--product", product):
        assert step in text and "leave it running" in text and not HARMFUL.search(text)


@pytest.mark.parametrize("command, unit", [
    ("/usr/local/bin/sys-oled", "sys-oled"), ("/usr/bin/kvmd-oled", "kvmd-oled"),
    ("/usr/local/minitower/sysinfo.py", "minitower_oled")])
def test_only_a_program_that_is_known_to_run_no_fan_may_be_turned_off(wired, command, unit):
    assert f"systemctl disable --now {unit}" in advice_on(wired, command)


@pytest.mark.parametrize("options", [[], ["--product", "helios4"]], ids=str)
def test_an_unknown_program_may_run_a_fan(wired, options):
    text = advice_on(wired, "stats.py", *options)
    assert "may also run a fan" in text and not HARMFUL.search(text)


def test_busy_lines_bring_the_step_and_no_advice_to_stop_their_holder(wired):
    daemon, board = wired("ssd1306-128x32", settings={"panel.product": "radxa-penta"})
    board.hold(23, "adafruit_blinka")
    board.hold(17, "hat_button")
    text = run_setup(daemon, "--product", "radxa-penta")
    assert "UnsetEnvironment=OLED_RESET" in text
    daemon.start()
    eventually(lambda: "adafruit_blinka" in daemon.log())
    status = daemon.ctl("status").stdout.decode()
    assert "hat_button" in status and "may also run a fan" in status
    assert not HARMFUL.search(text + daemon.log() + status)


def test_the_manual_has_every_command():
    programs = configparser.ConfigParser(interpolation=None)
    programs.read(ROOT / "conf/products/programs.ini")
    page = (ROOT / "docs/products.md").read_text()
    commands = [command.replace("rockpi-quad", "rockpi-penta") for name in programs.sections()
                for command in programs[name].get("commands", "").strip().splitlines()]
    assert commands and [command for command in commands if command not in page] == []


def with_no_bus(wired, compatible, files, bus="i2c"):
    daemon, board = wired(bus=bus, lawful=False)
    board.describe("compatible", compatible)
    board.add_adapter(20, "fef04500.i2c")
    for node in "/dev/i2c-1", "/dev/spidev0.0":
        board.file(node).unlink()
    for path, text in files.items():
        board.file(path, text.encode()).chmod(0o755)
    product = "adafruit-pioled" if bus == "i2c" else "waveshare-1.3-hat"
    return run_setup(daemon, "--product", product)


def overlays(folder, names, ending=".dtbo"):
    return {f"/boot/{folder}/{name}{ending}": "" for name in names.split()}


def armbian(prefix):
    return {"/boot/armbianEnv.txt": f"#overlay_prefix=old\r\noverlay_prefix={prefix}\r\n"}


def dietpi(path, prefixes):
    return {"/boot/dietpi/func/dietpi-set_hardware": "",
            "/boot/dietpiEnv.txt": f"overlay_path={path}\noverlay_prefix={prefixes}\noverlays=\n"}


ROCKCHIP = overlays("dtb/rockchip/overlay", """rockchip-rk3399-i2c7 rockchip-rk3399-spi-spidev
    rockchip-rk3399-spi-jedec-nor rockchip-rk3588-i2c8-m2 rk3588-i2c8-m2 rock-5a-i2c5""")
ALLWINNER = overlays("dtb/allwinner/overlay", """sun50i-h6-i2c0 sun50i-h616-i2c3-ph
    sun50i-h616-i2c4-ph sun50i-h616-uart5 sun50i-h616-spidev1_0""")
WHOLE_NAMES = {"/boot/boot.cmd": "elif load ${prefix}dtb/rockchip/overlay/${overlay_file}.dtbo"}
RADXA = {**overlays("dtbo", "rk3568-i2c3-m0 rk3568-spi3-m1-cs0-spidev", ".dtbo.disabled"),
         **overlays("dtbo", "rk3568-i2c2-m1 rk3568-pwm15-m0")}


@pytest.mark.parametrize("files, bus, names", [
    ({**ROCKCHIP, **armbian("rockchip-rk3588")}, "i2c", "i2c8-m2"),
    ({**ROCKCHIP, **armbian("rockchip")}, "i2c", "rk3399-i2c7 rk3588-i2c8-m2"),
    ({**ROCKCHIP, **armbian("rockchip")}, "spi", "rk3399-spi-spidev"),
    ({**overlays("dtb/rockchip/overlay", "rk3588-i2c8-m2"), **armbian("rk35xx"), **WHOLE_NAMES},
     "i2c", "rk3588-i2c8-m2"),
    ({**ALLWINNER, **armbian("sun50i-h616")}, "i2c", "i2c3-ph i2c4-ph"),
    ({**ALLWINNER, **armbian("sun50i-h6")}, "i2c", "i2c0"),
    ({**overlays("dtb/overlay", "sun8i-h3-i2c0"), **armbian("sun8i-h3")}, "i2c", "i2c0"),
    ({**overlays("dtb/amlogic/overlay", "meson-n2-spi"), **armbian("meson")}, "spi", "n2-spi"),
    ({**ROCKCHIP, **dietpi("rockchip", "rock-5a rock-5 rockchip-rk3588 rk3588")}, "i2c",
     "i2c5 i2c8-m2"),
    ({**ROCKCHIP, **dietpi("rockchip", "rockchip")}, "spi", "rk3399-spi-spidev"),
    (RADXA, "i2c", "rk3568-i2c2-m1 rk3568-i2c3-m0"),
    (RADXA, "spi", "rk3568-spi3-m1-cs0-spidev"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_the_installed_overlays_are_listed_as_the_boot_file_wants(wired, files, bus, names):
    text = with_no_bus(wired, "some,board", files, bus)
    assert sorted(re.search(r"are installed: (.*?)\. ", text)[1].split(", ")) == names.split()
    assert ("param_spidev_spi_bus" in text) == (bus == "spi" and "/boot/armbianEnv.txt" in files)


def test_with_no_overlay_no_name_is_guessed(wired):
    text = with_no_bus(wired, "some,board", {**ALLWINNER, **armbian("meson")})
    assert "No installed overlay for I2C" in text and not re.search(r"i2c\d", text)


def test_dietpis_tool_switches_spi_on_for_an_orange_pi_zero_3(wired):
    files = {**ALLWINNER, **dietpi("allwinner", "sun50i-h616")}
    assert "set_hardware spi enable" in with_no_bus(wired, "xunlong,orangepi-zero3", files, "spi")
    assert "i2c3-ph" in with_no_bus(wired, "xunlong,orangepi-zero3", files)


@pytest.mark.parametrize("files, is_debian", [
    ({"/boot/firmware/config.txt": "# Do not modify this file!\n# /etc/default/raspi-firmware\n"},
     True),
    ({"/etc/default/raspi-firmware": ""}, True),
    ({"/etc/default/raspi-firmware": "", "/etc/rpi-issue": ""}, False),
], ids=["its config.txt", "its settings", "Raspberry Pi OS"])
def test_debians_own_pi_image_gets_its_own_advice(wired, files, is_debian):
    text = with_no_bus(wired, PI, files)
    assert ("i2c_arm=on | sudo tee -a /etc/default/raspi-firmware-custom" in text) == is_debian
    assert ("Put this line in /boot/firmware/config.txt" in text) != is_debian


@pytest.mark.parametrize("product, step", [
    ("radxa-penta", "UnsetEnvironment"), ("pironman5", "--oled-enable off"),
    ("yahboom-cooling-hat", "disp.display()"), ("adafruit-pioled", None)])
def test_a_product_with_a_fan_gets_the_step_although_no_program_is_seen(wired, product, step):
    text = run_setup(wired(lawful=False)[0], "--product", product)
    assert "Done" in text and text.count("leave it running") == bool(step)
    assert not step or step in text and not HARMFUL.search(text)
