import pytest

from machine import Machine
from panel import Panel
from tally import pytest_unconfigure  # noqa: F401


@pytest.fixture(scope="module")
def booted(request):
    """Each file of tests starts on a bare system, with the DEVICES that it asks QEMU for."""
    machine = Machine()
    try:
        machine.boot(getattr(request.module, "DEVICES", ()))
        yield machine
    finally:
        machine.pull_plug()


@pytest.fixture
def guest(booted, request):
    """The file's machine. A failure shows the end of its journal."""
    yield booted
    if request.session.testsfailed and booted.is_running():
        print(booted.run("journalctl --lines=60 --output=short-monotonic"))


@pytest.fixture
def i2c(guest):
    return Panel(guest, "oledd", "i2c", {"vdd": 22, "vcc": 23, "reset": 25, "button": 17},
                 chip="ssd1306", size=(128, 32), first_column=0, com_pins=0x02)


@pytest.fixture
def spi(guest):
    return Panel(guest, "side", "spi", {"vdd": 5, "vcc": 6, "reset": 12, "dc": 24},
                 chip="sh1106", size=(128, 64), first_column=2, com_pins=0x12)
