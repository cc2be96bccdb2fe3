"""How time and memory grow with the number of screens, items and clients."""
import statistics

from common import heading, memory, oledd, pipeline, row, usage
from harness import Client, text


def load(screens, items, clients):
    """CPU milliseconds and added private kilobytes for 20 draws of each screen by each client."""
    with oledd() as (daemon, _):
        pid = daemon.process.pid
        before = usage(pid)[0], memory(pid)[0]
        crowd = [Client(daemon.path) for _ in range(clients)]
        for client in crowd:
            pipeline(client, [{"cmd": "draw", "screen": str(screen),
                               "items": [text(f"{n} {k}", id=k, y=k % 64) for k in range(items)]}
                              for n in range(20) for screen in range(screens)])
        return 1000 * (usage(pid)[0] - before[0]), 1024 * (memory(pid)[0] - before[1])


def run():
    heading("Growth", "Screens, items, clients", "CPU, ms", "Added private kB")
    for size in [(6, 20, 20), (60, 20, 20), (6, 200, 20), (6, 20, 200)]:
        runs = zip(*(load(*size) for _ in range(7)))
        row(", ".join(map(str, size)), *(f"{statistics.median(each):.0f}" for each in runs))
