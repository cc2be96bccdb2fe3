"""The short cuts that save work in each frame change no picture."""
import random

from harness import eventually, formatted, same, text

PAGE = """title {a:d} | {b:.1}
if a > 50 text High
if {a / b} text Divides
each n.* if * < 0 row {*_label} | {*}
big {c:percent} | {a}/{b}"""


def test_new_numbers_give_the_same_page_as_a_new_layout(start):
    running, fresh, dice = start(), start(), random.Random(1)
    running.do("page", text=PAGE)
    for _ in range(300):
        values = {dice.choice(["a", "b", "c", "n.x", "n.y"]):
                  dice.choice([0, 1, 7, 51, -3, 99.5, 1234567, 1 / 3, "12 W", None])}
        for daemon in (running, fresh):
            daemon.do("set", values=values)
        fresh.do("page", text=PAGE)
        assert same(running.shot(), fresh.shot()), values


def test_numbers_are_rounded_as_printf_rounds_them(daemon):
    dice = random.Random(1)
    edges = [0, 0.5, 1.5, 2.5, 0.125, 0.045, 1.005, 9.995, 0.9996, 999999999.7, 1e9, 1e-7]
    for number in edges + [round(10 ** dice.uniform(-3, 9), dice.randrange(6)) for _ in range(40)]:
        daemon.do("set", values={"n": number})
        for places in (0, 1, 2, 6, 12):
            assert same(daemon.draw(formatted(f"{{n:.{places}}}", font="4x6")),
                        daemon.draw(text(f"{number:.{places}f}", font="4x6"))), (number, places)


def test_a_metric_that_was_hidden_moves_again_once_it_is_shown(start):
    daemon = start({"status.interval": "100ms"})
    daemon.do("page", text="graph {uptime}\nif shown big {uptime:.1}", screen="behind")
    daemon.draw(text("In front"))
    daemon.do("set", values={"shown": 1})
    daemon.do("show", screen="behind")
    for _ in range(3):
        before = daemon.shot()
        eventually(lambda: not same(daemon.shot(), before))
