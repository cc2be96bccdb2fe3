"""Reads pictures that lay themselves out, without depending on their look."""
from PIL import Image

from ctl import screens
from harness import lit

PANELS = {  # By the size of the picture.
    "128x64": ("ssd1306-128x64", 0), "128x32": ("ssd1306-128x32", 0), "96x16": ("ssd1306-96x16", 0),
    "72x40": ("ssd1306-72x40", 0), "64x48": ("ssd1306-64x48", 0), "64x32": ("ssd1306-64x32", 0),
    "128x128": ("sh1107-128x128", 0), "64x128": ("ssd1306-128x64", 90),
    "32x128": ("ssd1306-128x32", 90)}
STILL = {"status.dwell": "off"}


def panel_of(size):
    """The settings for a panel whose pages do not turn by themselves."""
    return {**STILL, **dict(zip(("panel.model", "panel.rotate"), PANELS[size]))}


def place(daemon):
    """The name of the screen in front, and the number of its sheet."""
    row, = (row for row in screens(daemon).values() if row["visible"])
    return row["name"], row["sheet"]


def steps(daemon, count, command="next"):
    return [daemon.do(command) and place(daemon) for _ in range(count)]


def all_sheets(daemon):
    """The pictures of the screen in front, which is left at its last."""
    name, _ = place(daemon)
    daemon.do("show", screen=name)
    count = screens(daemon)[name]["sheets"]
    return [daemon.shot()] + [daemon.do("next") and daemon.shot() for _ in range(count - 1)]


def blots(image):
    """The sets of lit pixels that touch each other, such as letters, from the top left."""
    left, found = lit(image), []
    while left:
        blot = [left.pop()]
        for x, y in blot:
            near = {(x + dx, y + dy) for dx in (-1, 0, 1) for dy in (-1, 0, 1)} & left
            left -= near
            blot += near
        found.append(set(blot))
    return sorted(found, key=lambda blot: box(blot)[1::-1])


def box(pixels):
    """x, y, width and height."""
    xs, ys = zip(*pixels)
    return min(xs), min(ys), max(xs) - min(xs) + 1, max(ys) - min(ys) + 1


def boxes(image):
    return [box(blot) for blot in blots(image)]


def shape(pixels):
    """The same wherever they are."""
    left, top, _, _ = box(pixels)
    return frozenset((x - left, y - top) for x, y in pixels)


def has_margins(image):
    """They are three columns and two rows, and less on a panel with too few to spare."""
    left, top, right, bottom = image.getbbox()
    columns, rows = (min(side // 32, 2) for side in image.size)
    return min(left, image.width - right) > columns and min(top, image.height - bottom) >= rows


def strip(images):
    """Side by side, with a line between them."""
    whole = Image.new("1", (len(images) * (images[0].width + 1) - 1, images[0].height), 1)
    for n, image in enumerate(images):
        whole.paste(image, (n * (image.width + 1), 0))
    return whole
