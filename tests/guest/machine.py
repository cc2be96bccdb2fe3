"""The virtual machine, and the way to run commands in it."""
import base64
import select
import subprocess
import time

from harness import ROOT

FOLDER = ROOT / ".build/guest"
TRACE = FOLDER / "trace"
APT = "DEBIAN_FRONTEND=noninteractive apt-get --yes"
PATIENCE = 300  # Seconds. Emulation on a busy host is slow, and only a failure waits this long.

QEMU = """qemu-system-x86_64 -accel tcg -m 512 -nodefaults -display none -no-reboot
    -kernel kernel/vmlinuz -initrd kernel/initrd
    -drive file=disk.used,format=raw,if=virtio,cache=unsafe
    -serial file:console -serial stdio -debugcon file:trace""".split()
# On a busy host the kernel's timer check panics. Debian's daily jobs could take apt's lock.
KERNEL_OPTIONS = "console=ttyS0 panic=-1 quiet rw no_timer_check systemd.mask=timers.target"


def until(probe, wanted=True):
    """Waits for probe() to give what is wanted."""
    deadline = time.monotonic() + PATIENCE
    while (seen := probe()) != wanted:
        assert time.monotonic() < deadline, f"still {seen!r}, not {wanted!r}"
        time.sleep(0.25)


class Machine:
    def __init__(self):
        """A bare system, with the package in /opt."""
        subprocess.run(["cp", "--sparse=always", "disk", "disk.used"], cwd=FOLDER, check=True)

    def boot(self, devices=()):
        self.qemu = subprocess.Popen([*QEMU, *devices, "-append", KERNEL_OPTIONS], cwd=FOLDER,
                                     stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        assert self.read_line() == b"ready"

    def read_line(self):
        answered, _, _ = select.select([self.qemu.stdout], [], [], PATIENCE)
        line = self.qemu.stdout.readline() if answered else b""
        assert line, f"the guest does not answer: see {FOLDER / 'console'}"
        return line.rstrip(b"\n")

    def send(self, script):
        self.qemu.stdin.write(base64.b64encode(script.encode()) + b"\n")
        self.qemu.stdin.flush()

    def attempt(self, script):
        """Runs a script as root under `bash -e`. Returns its exit status and its output."""
        self.send(script)
        status, output = self.read_line().split(b" ")
        return int(status), base64.b64decode(output).decode().strip()

    def run(self, script):
        status, output = self.attempt(script)
        assert status == 0, f"{script}\n{output}"
        return output

    def install(self, package="/opt/oledd.deb"):
        self.run(f"{APT} install {package}")

    def append(self, path, text):
        self.run(f"mkdir -p $(dirname {path}); cat >>{path} <<'END'\n{text}\nEND")

    def show(self, unit, name):
        return self.run(f"systemctl show --value --property={name} {unit}")

    def is_running(self):
        return self.qemu.poll() is None

    def shut_down(self):
        self.send("systemctl poweroff")
        self.qemu.wait(PATIENCE)

    def pull_plug(self):
        self.qemu.kill()
        self.qemu.wait()
