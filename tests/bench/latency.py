"""How soon a command is answered, and how soon it is on the glass."""
import multiprocessing
import os
import statistics
import time

from common import heading, noise, oledd, pipeline, row
from harness import Client, bitmap, eventually, text


def run_time(command):
    start = time.perf_counter()
    assert os.waitpid(os.posix_spawn(command[0], command, os.environ), 0)[1] == 0
    return time.perf_counter() - start


def start_up():
    with oledd(pace_hz=100_000) as (daemon, _):
        commands = ["/bin/true"], [daemon.oledctl, "--socket", daemon.path, "text", "hello"]
        true, ours = map(statistics.median, zip(*([*map(run_time, commands)] for _ in range(1000))))
    row("`oledctl text hello`", f"{1000 * ours:.2f} ms, {ours / true:.1f} times /bin/true")


def saturate(path):
    client, frames = Client(path), [bitmap(noise(n)) for n in range(8)]
    for n in range(10**9):
        client.do("draw", items=[frames[n % 8]])
        time.sleep(0.01)


def reply_time():
    with oledd(pace_hz=100_000) as (daemon, board):
        load = multiprocessing.Process(target=saturate, args=[daemon.path])
        load.start()
        times, began, clocks = [], time.perf_counter(), board.clocks
        for n in range(3000):
            start = time.perf_counter()
            daemon.do("draw", screen="timed", priority="background", items=[text(str(n))])
            times.append(time.perf_counter() - start)
            time.sleep(0.001)
        busy = (board.clocks - clocks) / 100_000 / (time.perf_counter() - began)
        load.terminate()
    row(f"Reply, with a 100 kHz bus {busy:.0%} busy",
        f"median {1000 * statistics.median(times):.2f} ms, "
        f"99% within {1000 * statistics.quantiles(times, n=100)[98]:.2f} ms")


def throughput():
    with oledd(pace_hz=100_000) as (daemon, board):
        requests = [{"cmd": "draw", "items": [text(str(n), x=n % 90, y=n % 50)]}
                    for n in range(100_000)]
        last = noise(0)
        took = pipeline(daemon.client, requests + [{"cmd": "draw", "items": [bitmap(last)]}])
        start = time.perf_counter()
        eventually(lambda: board.shows(last))
        row("Small draws, pipelined by one client", f"{len(requests) / took:,.0f} a second")
        row("From the last reply to a whole new frame on the glass",
            f"{1000 * (time.perf_counter() - start):.0f} ms")


def run():
    heading("Latency", "What", "Measured")
    start_up()
    reply_time()
    throughput()
