"""The sans family, and the scripts that need more than a row of glyphs."""
import pytest

from harness import assert_golden, same, text

SIZES = {8: 6, 10: 8, 12: 9, 14: 11, 18: 14, 24: 19, 34: 25}  # And the height of their capitals.


def ink(daemon, string, **fields):
    shot = daemon.draw(text(string, **fields))
    return shot.crop(shot.getbbox())


@pytest.mark.parametrize("cut", ["sans", "sans-bold"])
def test_sans_comes_in_sizes_with_figures_of_one_width(daemon, cut):
    for size, capitals in SIZES.items():
        font = f"{cut}-{size}"
        assert ink(daemon, "H", font=font).height == capitals
        assert len({ink(daemon, f"H{n}H", font=font).width for n in range(10)}) == 1
        assert ink(daemon, "ii", font=font).width < ink(daemon, "mm", font=font).width


def test_a_full_stop_is_a_dot(daemon):
    assert ink(daemon, ".", font="sans").size == (1, 1)


@pytest.mark.parametrize("string", ["Ωд→", "中文", "🙂"])
def test_what_sans_borrows_stays_within_its_line(daemon, string):
    for size in (8, 10, 14):
        font = f"sans-{size}"
        below = daemon.draw(text("H\nH", font=font)).getbbox()[3]
        assert daemon.draw(text(f"{string}\nH", font=font)).getbbox()[3] == below
        assert not same(ink(daemon, string[0], font=font), ink(daemon, "\U000F0001", font=font))


def test_emoji_come_from_the_upper_plane(daemon):
    assert len({daemon.draw(text(letter)).tobytes() for letter in "🙂🔥\U000F0001"}) == 3


def test_hebrew_reads_from_the_right(daemon):
    def half(picture, side):
        piece = picture.crop((side * 8, 0, side * 8 + 8, 64))
        return piece.crop(piece.getbbox())
    word = daemon.draw(text("אב"))
    assert same(half(word, 0), ink(daemon, "ב")) and same(half(word, 1), ink(daemon, "א"))


def test_arabic_is_joined(daemon):
    assert same(daemon.draw(text("سلام")), daemon.draw(text("\uFEB3\uFEFC\uFEE1")))


def test_wrapped_hebrew_starts_on_the_first_line(daemon):
    wrapped = daemon.draw(text("אבג דהו", w=30, overflow="wrap"))
    assert same(wrapped, daemon.draw(text("אבג\nדהו")))


def test_a_specimen(daemon):
    lines = [("sans-8", 0, "Sphinx of black quartz 0.42"), ("sans", 9, "Größe Ωμ Диск 中文 🙂"),
             ("sans-bold-12", 22, "raspberrypi שלום"), ("sans-24", 36, "47.5°")]
    assert_golden(daemon.draw(*(text(line, font=font, y=y) for font, y, line in lines)), "sans")
