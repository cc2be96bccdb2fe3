"""What the tests of saved and kept state share."""
import resource

from harness import formatted, text

EVERY_KIND = [
    {"type": "pixel", "x": 127, "id": 1},
    {"type": "line", "x": 20, "y": 9, "x2": 0, "y2": 0},
    {"type": "rect", "x": 24, "w": 20, "h": 12, "radius": 4, "fill": True},
    {"type": "circle", "x": 34, "y": 6, "r": 3, "color": "off"},
    {"type": "circle", "x": 34, "y": 6, "r": 0, "color": "invert"},
    {"type": "polygon", "points": [[48, 11], [56, -2], [64, 11]], "fill": True},
    {"type": "bitmap", "x": 68, "w": 9, "h": 2, "data": "/4CqgA=="},
    {"type": "bitmap", "x": 80, "w": 8, "h": 1,
     "frames": [{"data": "8A==", "delay": 9999}, {"data": "Dw==", "delay": 0.02}]},
    {"type": "icon", "x": 92, "name": "network"},
    text('é "q" \\ {x}\ntwo', y=14, w=90, font="small", align="right", overflow="wrap"),
    formatted("{ups:.2} {note}", y=32, w=90, h=10, overflow="fit"),
    {"type": "bar", "y": 44, "w": 40, "h": 8, "value": 0.1, "min": -1, "max": 1},
    {"type": "graph", "x": 44, "y": 44, "w": 20, "h": 20, "values": [1, 5, 2], "fill": False},
    {"type": "graph", "x": 68, "y": 44, "w": 20, "h": 20, "source": "ups"},
    {"type": "qr", "x": 96, "y": 32, "size": 30, "text": "a\tb"},
]


def saved(daemon):
    return daemon.folder / "oledd.sock.state"


def limit_files(daemon, size):
    resource.prlimit(daemon.process.pid, resource.RLIMIT_FSIZE, (size, resource.RLIM_INFINITY))


def graphs(count):
    """Each holds 80 kB."""
    return [{"type": "graph", "w": 9, "h": 9, "id": n, "values": [n / 7] * 10_000}
            for n in range(count)]


def cut_power(daemon):
    daemon.kill()
    saved(daemon).unlink(missing_ok=True)
    return daemon.start()
