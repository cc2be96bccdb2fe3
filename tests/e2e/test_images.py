"""oledctl image: every format, resizing, dithering, animation and damaged files."""
import io
import json
import random
import struct
import zlib

import pytest
from PIL import Image, ImageChops, ImageDraw, ImageFilter, ImageOps

from ctl import done, oledctl_fixture, refused, shown, unpack  # noqa: F401
from harness import assert_golden, eventually, same


def noise(size=(61, 29), seed=1):
    """Black and white, with rows that need padding."""
    return Image.frombytes("1", size, random.Random(seed).randbytes(size[0] * size[1]))


def saved(image, kind, **options):
    file = io.BytesIO()
    image.save(file, kind, **options)
    return file.getvalue()


def lit(image):
    return image.convert("L").histogram()[255]


def rows(image):
    return [[bool(image.getpixel((x, y))) for x in range(image.width)] for y in range(image.height)]


@pytest.fixture
def item(oledctl):
    return lambda file, *options, size="128x64": oledctl.request(
        "image", "--size", size, *options, input=file)["items"][0]


@pytest.fixture
def convert(item):
    def run(file, *options, **size):
        found = item(file, *options, **size)
        return unpack(found, found["data"])
    return run


def chunk(kind, body):
    return struct.pack(">I", len(body)) + kind + body + struct.pack(">I", zlib.crc32(kind + body))


def png(size, depth, colour, packed, interlaced=False):
    header = struct.pack(">IIBBBBB", *size, depth, colour, 0, 0, interlaced)
    return b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + chunk(b"IDAT", packed) + \
        chunk(b"IEND", b"")


def deep_interlaced_png(image):
    passes = [(0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2),
              (0, 1, 1, 2)]
    data = b"".join(b"\0" + b"".join(bytes([255 * on] * 6) + b"\xff\xff" for on in row[x::across])
                    for x, y, across, down in passes for row in rows(image)[y::down])
    return png(image.size, 16, 6, zlib.compress(data), True)


def bmp(size, depth, compression, table, data):
    header = struct.pack("<IiiHHI12xI4x", 40, *size, 1, depth, compression, 2 * (depth <= 8))
    return b"BM" + struct.pack("<I4xI", 0, 54 + len(table)) + header + table + data


def top_down_565_bmp(image):
    data = b"".join(b"".join(b"\xff\xff" if on else b"\0\0" for on in row) + b"\0\0"
                    for row in rows(image))
    return bmp((image.width, -image.height), 16, 3, struct.pack("<III", 0xF800, 0x7E0, 0x1F), data)


def run_length_bmp(image, depth):
    """Each row is six plain pixels, and then runs of one."""
    def encode(row):
        plain = bytes(row[:6]) if depth == 8 else bytes(
            a << 4 | b for a, b in zip(row[:6:2], row[1:6:2])) + b"\0"
        return b"\0\6" + plain + b"".join(bytes([1, on << 8 - depth]) for on in row[6:]) + b"\0\0"
    data = b"".join(map(encode, reversed(rows(image)))) + b"\0\1"
    return bmp(image.size, depth, {8: 1, 4: 2}[depth], b"\0\0\0\0\xff\xff\xff\0", data)


def os2_bmp(image):
    header = struct.pack("<I4xIIHHHH", 0, 26, 12, *image.size, 1, 24)
    return b"BM" + header + saved(image.convert("RGB"), "BMP")[54:]


def plain_pnm(image, header, dark, bright):
    body = "\r\n".join("".join(bright if on else dark for on in row) for row in rows(image))
    return (header.format(*image.size) + body).encode()


def pillow(mode, kind, **options):
    return lambda image: saved(image.convert("L").convert(mode), kind, **options)


WRITERS = {
    **{f"png-{mode}": pillow(mode, "PNG") for mode in ("1", "L", "LA", "P", "RGB", "RGBA")},
    "png-16-bit-interlaced": deep_interlaced_png,
    "png-2-bit": lambda image: saved(image.convert("L").quantize(2), "PNG", bits=2),
    **{f"bmp-{mode}": pillow(mode, "BMP") for mode in ("1", "P", "RGB", "RGBA")},
    "bmp-565": top_down_565_bmp,
    "bmp-rle4": lambda image: run_length_bmp(image, 4),
    "bmp-rle8": lambda image: run_length_bmp(image, 8),
    "bmp-os2": os2_bmp,
    "gif": pillow("P", "GIF", interlace=False),
    "gif-interlaced": pillow("P", "GIF", interlace=True),
    **{f"jpeg-{mode}": pillow(mode, "JPEG", quality=100) for mode in ("L", "RGB", "CMYK")},
    "jpeg-progressive": pillow("RGB", "JPEG", quality=100, progressive=True),
    **{f"pnm-{mode}": pillow(mode, "PPM") for mode in ("1", "L", "RGB")},
    "pbm-plain": lambda image: plain_pnm(image, "P1\n# a comment\n{} {}\n", "1", "0"),
    "pgm-plain": lambda image: plain_pnm(image, "P2 {} {} # a comment\n1000\n", "0 ", "1000 "),
    "ppm-plain": lambda image: plain_pnm(image, "P3 {} {} 15\n", "0 0 0 ", "15 15 15 "),
    "pgm-16-bit": lambda image: b"P5 %d %d 65535\n" % image.size + bytes(
        255 * on for row in rows(image) for on in row for _ in "hl"),
    "xbm": pillow("1", "XBM"),
    "xbm-from-an-editor": lambda image: ("/* logo { 1 */\r\n" + saved(image, "XBM").decode()
                                         .replace("\n", "\r\n")).encode("utf-16"),
}


@pytest.mark.parametrize("kind", WRITERS)
def test_black_and_white_comes_out_pixel_for_pixel(convert, kind):
    assert same(convert(WRITERS[kind](noise()), size="61x29"), noise())


@pytest.mark.parametrize("kind", WRITERS)
def test_a_file_that_is_cut_short_is_refused(oledctl, kind):
    file = WRITERS[kind](noise())
    needed = len(file) - 12 * file.startswith(b"\x89PNG")  # Its last chunk holds nothing.
    for length in (len(file) // 2, needed - 12):
        result = oledctl("image", "--print", "--size", "128x64", input=file[:length])
        assert "damaged" in refused(result, 1)


def test_a_png_without_its_last_chunk_has_lost_nothing(convert):
    assert same(convert(saved(noise(), "PNG")[:-12], size="61x29"), noise())


def spoilt(file, at, replacement):
    return file[:at] + replacement + file[at + len(replacement):]


def spoilt_size(jpeg):
    return jpeg.replace(b"\x08\0\x1d\0\x3d", b"\x08\x30\0\x30\0")


BAD = {
    "empty": (b"", "empty"),
    "text": (b"Hello", "not a PNG"),
    "svg": ('<?xml version="1.0"?>\n<!-- a logo -->\n<svg/>'.encode("utf-16"),
            "SVG is not supported; convert it first: rsvg-convert in.svg -o out.png"),
    "webp": (b"RIFF\x24\0\0\0WEBPVP8 ", "WebP is not supported; convert it first: dwebp"),
    "ico": (saved(noise((32, 32)).convert("RGBA"), "ICO"),
            "ICO is not supported; convert it first: c"),
    "heic": (b"\0\0\0\x18ftypheic\0\0\0\0mif1heic",
             "HEIC is not supported; convert it first: heif-"),
    "avif": (b"\0\0\0\x18ftypavif", "AVIF is not supported"),
    "tiff": (saved(noise(), "TIFF"), "TIFF is not supported"),
    "a failed download": (b"<!DOCTYPE html>\n<HTML><svg/>", "a web page"),
    "png checksum": (spoilt(saved(noise(), "PNG"), 100, b"oops"), "damaged"),
    "png stream checksum": (png((8, 1), 1, 0, zlib.compress(b"\0\0")[:-1] + b"!"), "damaged"),
    "jpeg scan": (spoilt(WRITERS["jpeg-L"](noise()), 900, b"\xff\xd9"), "damaged"),
    "gif without frames": (b"GIF89a\1\0\1\0\0\0\0;", "no frames"),
    "pgm sample": (b"P2 1 1 15 16", "out of range"),
    "pgm without size": (b"P5 0 0 255\n", "height is zero"),
    "bmp palette": (bmp((1, 1), 8, 0, bytes(8), b"\7\0\0\0"), "palette"),
    "bmp holding a jpeg": (bmp((1, 1), 0, 4, b"", b""), "cannot be read"),
    "huge png": (png((2**31 - 1, 2**31 - 1), 1, 0, b""), "70 megapixels"),
    "huge gif": (b"GIF89a\xff\xff\xff\xff\0\0\0;", "70 megapixels"),
    "huge bmp": (bmp((2**31 - 1, -2**31), 24, 0, b"", b""), "70 megapixels"),
    "huge pbm": (b"P4 99999999999999999999 4294967297\n", "70 megapixels"),
    "huge jpeg": (spoilt_size(WRITERS["jpeg-progressive"](noise())), "70 megapixels"),
    "jpeg that claims to be huge": (spoilt_size(WRITERS["jpeg-L"](noise())), "damaged"),
    "huge xbm": (b"#define a_width 9000\n#define a_height 9000\nchar a[] = {};", "70 megapixels"),
}


@pytest.mark.parametrize("name", BAD)
def test_a_bad_file_is_refused(oledctl, name):
    file, reason = BAD[name]
    assert reason in refused(oledctl("image", "--print", "--size", "128x64", input=file), 1)


def test_files_that_cannot_be_read(oledctl, tmp_path):
    assert "No such file" in refused(oledctl("image", tmp_path / "none.png"), 1)
    assert "directory" in refused(oledctl("image", tmp_path), 1)
    assert "64 MiB" in refused(oledctl("image", "/dev/zero"), 1)


def test_a_library_that_does_not_load_is_named_and_stops_nothing_else(oledctl, tmp_path):
    (tmp_path / "libgif.so.7").write_text("not a library")
    env = {**oledctl.env, "LD_LIBRARY_PATH": str(tmp_path)}
    result = oledctl("image", "--print", input=saved(noise(), "GIF"), env=env)
    assert "install libgif.so.7" in refused(result, 1)
    assert "Hello" in done(oledctl("text", "--print", "Hello", env=env))


@pytest.mark.parametrize("orientation", range(1, 9))
@pytest.mark.parametrize("kind", ["JPEG", "PNG"])
def test_a_photograph_is_turned_upright(convert, kind, orientation):
    exif = Image.Exif()
    exif.endian = "<>"[orientation % 2]
    exif[0x0112] = orientation
    file = saved(noise((40, 24)).convert("L"), kind, quality=100, exif=exif.tobytes())
    upright = ImageOps.exif_transpose(Image.open(io.BytesIO(file))).convert("1", dither=Image.NONE)
    assert same(convert(file, "--resize", "actual"), upright)


def before(marker, padding):
    return lambda file: file.replace(marker, padding + marker, 1)


@pytest.mark.parametrize("kind, change", [
    ("jpeg-L", before(b"\xff\xdb", bytes(3))), ("jpeg-L", before(b"\xff\xda", b"junk")),
    ("jpeg-L", before(b"\xff\xd9", bytes(40))),
    ("jpeg-progressive", before(b"\xff\xd9", bytes(40))),
    ("jpeg-L", lambda file: file[:-2]), ("jpeg-L", lambda file: file + b"a video"),
    ("gif", lambda file: file[:-1]), ("gif", lambda file: file[:-1] + bytes(5)),
    ("gif", lambda file: file + b"junk")])
def test_a_blemish_that_loses_nothing_is_passed_over(convert, kind, change):
    assert same(convert(change(WRITERS[kind](noise())), size="61x29"), noise())


def test_a_scan_with_bytes_left_over_is_shown_with_a_warning(oledctl):
    file = before(b"\xff\xd9", bytes(range(99)))(WRITERS["jpeg-L"](noise()))
    result = oledctl("image", "--print", "--size", "128x64", input=file)
    assert result.returncode == 0 and b"bitmap" in result.stdout
    assert b"may be damaged" in result.stderr


@pytest.mark.parametrize("size", [(9248, 6936), (12000, 9000)])
def test_the_largest_photographs_of_a_phone(convert, size):
    photo = Image.new("L", size)
    photo.paste(255, (0, 0, size[0], size[1] // 2))
    assert convert(saved(photo, "JPEG")).getbbox() == (0, 0, 85, 32)


@pytest.mark.parametrize("size, resize, box", [
    ((400, 400), "fit", (32, 0, 64, 64)), ((400, 100), "fit", (0, 16, 128, 32)),
    ((8, 8), "fit", (32, 0, 64, 64)), ((4000, 1), "fit", (0, 31, 128, 1)),
    ((400, 400), "fill", (0, 0, 128, 64)), ((1, 4000), "fill", (0, 0, 128, 64)),
    ((8, 8), "actual", (60, 28, 8, 8)), ((400, 10), "actual", (0, 27, 128, 10))])
def test_resizing_keeps_the_shape_and_centres(item, size, resize, box):
    found = item(saved(Image.new("1", size, 1), "PNG"), "--resize", resize)
    assert tuple(found[name] for name in "xywh") == box
    assert lit(unpack(found, found["data"])) == box[2] * box[3]


def test_what_is_too_large_shows_its_middle(convert):
    image = noise((128, 200))
    for resize in ("fill", "actual"):
        assert same(convert(saved(image, "PNG"), "--resize", resize), image.crop((0, 68, 128, 132)))


@pytest.mark.parametrize("kind, factor", [("PNG", 3), ("JPEG", 16)])
def test_shrinking_finds_the_same_picture(convert, kind, factor):
    large = noise((128, 64)).resize((128 * factor, 64 * factor)).convert("L")
    assert same(convert(saved(large, kind)), noise((128, 64)))


@pytest.mark.parametrize("dither", ["floyd-steinberg", "ordered"])
@pytest.mark.parametrize("grey", [32, 128, 200])
def test_dithering_keeps_the_brightness(convert, dither, grey):
    image = convert(saved(Image.new("L", (128, 64), grey), "PNG"), "--dither", dither)
    assert lit(image) / (128 * 64) == pytest.approx(grey / 255, abs=0.015)


def test_threshold_and_invert(convert):
    ramp = saved(Image.linear_gradient("L"), "PNG")
    assert convert(ramp, "--dither", "threshold").getbbox() == (0, 32, 64, 64)
    assert convert(ramp, "--threshold", "75").getbbox() == (0, 48, 64, 64)
    assert same(convert(saved(noise(), "PNG"), "--invert", size="61x29"),
                ImageChops.invert(noise().convert("L")).convert("1"))


def disc():
    shape = Image.new("1", (128, 64))
    ImageDraw.Draw(shape).ellipse((40, 8, 88, 56), fill=1)
    return shape


@pytest.mark.parametrize("colour", ["black", "navy", "red", "white"])
@pytest.mark.parametrize("kind", ["PNG", "GIF"])
def test_a_logo_on_a_transparent_ground_shows_its_shape(convert, colour, kind):
    logo = Image.new("RGBA", (128, 64), (0, 255, 0, 0))
    logo.paste(colour, mask=disc())
    assert same(convert(saved(logo, kind)), disc())


def test_a_logo_with_dark_and_light_parts_shows_both(convert):
    logo = Image.new("RGBA", (128, 64))
    logo.paste("black", mask=disc())
    logo.paste("orange", (0, 0, 20, 40))
    assert same(convert(saved(logo, "PNG")), logo.getchannel("A").convert("1"))


@pytest.mark.parametrize("plate, letters", [
    ("black", "red"), ((10, 10, 30), (230, 60, 40)), ("black", "blue"), ("navy", "green")])
@pytest.mark.parametrize("enlarged", [1, 4])
def test_dark_letters_on_a_darker_badge_can_be_read(convert, plate, letters, enlarged):
    badge, inside = Image.new("RGBA", (128, 64)), (10, 10, 118, 54)
    ImageDraw.Draw(badge).rounded_rectangle((4, 4, 123, 59), 12, plate)
    words = Image.new("1", badge.size)
    ImageDraw.Draw(words).text((50, 26), "NAS", 1)
    badge.paste(letters, mask=words)
    image = convert(saved(badge.resize((128 * enlarged, 64 * enlarged), Image.NEAREST), "PNG"))
    assert same(image.crop(inside), words.crop(inside))
    assert image.getbbox() == (4, 4, 124, 60)


@pytest.mark.parametrize("skin", [(235, 220, 200), (140, 90, 60)])
def test_a_round_avatar_has_hair_and_eyes(convert, skin):
    avatar = Image.new("RGBA", (64, 64))
    pen = ImageDraw.Draw(avatar)
    pen.ellipse((0, 0, 63, 63), skin)
    pen.chord((0, 0, 63, 63), 200, 340, (30, 20, 10))
    eyes, hair, chin = [(19, 32, 23, 36), (41, 32, 45, 36)], (20, 6, 44, 18), (20, 42, 44, 56)
    for eye in eyes:
        avatar.paste("black", eye)
    image = convert(saved(avatar, "PNG"))
    assert [lit(image.crop(part)) for part in (*eyes, hair, chin)] == [0, 0, 0, 24 * 14]
    assert image.getbbox() == (0, 0, 64, 64)


def test_a_fringe_or_a_second_dark_colour_leaves_a_logo_solid(convert):
    logo = Image.new("RGBA", (128, 64))
    ImageDraw.Draw(logo).ellipse((40, 8, 88, 56), "black", outline=(90, 90, 90))
    assert same(convert(saved(logo, "PNG")), disc())
    logo.paste("black", mask=disc())
    logo.paste("red", (0, 0, 20, 40))
    assert same(convert(saved(logo, "PNG")), logo.getchannel("A").convert("1"))


def test_a_faint_dark_logo_shows(convert):
    logo = Image.new("RGBA", (128, 64))
    logo.paste((0, 0, 0, 115), (30, 10, 90, 50))
    assert convert(saved(logo, "PNG")).getbbox() == (30, 10, 90, 50)


def test_a_few_transparent_pixels_do_not_turn_a_dark_picture_negative(convert):
    image = disc().convert("LA")
    image.putpixel((0, 0), (255, 0))
    assert same(convert(saved(image, "PNG")), disc())


def animation(frames, kind="GIF", mode="L", **options):
    first, *rest = (frame.convert("L").convert(mode) for frame in frames)
    return saved(first, kind, save_all=True, append_images=rest, **options)


def played(found):
    return [(unpack(found, frame["data"]).tobytes(), frame["delay"]) for frame in found["frames"]]


def scribbles():
    """Each differs from the last in a part, which is all that encoders store."""
    frames = [noise((128, 64)) for _ in range(3)]
    frames[1].paste(noise((40, 20), 2), (9, 5))
    frames[2].paste(noise((30, 30), 3), (70, 30))
    return frames


@pytest.mark.parametrize("kind, mode, options", [
    ("GIF", "L", {}), ("PNG", "L", {}), ("PNG", "P", {}), ("PNG", "RGB", {"disposal": [0, 2, 0]}),
    ("PNG", "RGBA", {"blend": 1}), ("PNG", "RGBA", {"disposal": 1})])
def test_an_animation_keeps_its_frames_and_their_delays(item, kind, mode, options):
    found = item(animation(scribbles(), kind, mode, duration=[50, 0, 1230], **options))
    assert played(found) == list(zip(map(Image.Image.tobytes, scribbles()), [0.05, 0.1, 1.23]))


def test_the_poster_of_an_apng_is_not_played(item):
    found = item(animation(scribbles(), "PNG", default_image=True, duration=500))
    assert played(found) == [(frame.tobytes(), 0.5) for frame in scribbles()[1:]]


def test_an_apng_that_cannot_be_played_shows_its_first_frame_and_says_so(oledctl):
    file = animation(scribbles(), "PNG")
    for at in (file.rindex(b"fdAT") + 30, file.rindex(b"fcTL") + 16):
        result = oledctl("image", "--print", "--size", "128x64", input=spoilt(file, at, b"oops"))
        assert result.returncode == 0 and b"only the first frame is shown" in result.stderr
        found, = json.loads(result.stdout)["items"]
        assert same(unpack(found, found["data"]), scribbles()[0])


def test_frames_without_delays_are_one_picture_unless_they_loop(item, convert):
    assert same(convert(animation(scribbles())), scribbles()[-1])
    assert played(item(animation(scribbles(), loop=0))) == \
        [(frame.tobytes(), 0.1) for frame in scribbles()]


def test_tiles_are_one_picture_even_if_they_loop(convert):
    tiles = dot_gif(*((x, 1) for x in range(8))).replace(b"\5\0\0\0,", b"\0\0\0\0,")
    looped = tiles.replace(b"!", b"!\xff\x0bNETSCAPE2.0\3\1\0\0\0!", 1)
    assert convert(looped, "--resize", "actual").tobytes() == b"\xff"


def dot_gif(*dots, width=8):
    """One row of pixels. Each frame is one white pixel: (x, disposal)."""
    return b"GIF89a%c\0\1\0\x80\0\0\0\0\0\xff\xff\xff" % width + b"".join(
        b"!\xf9\4%c\5\0\0\0," % (disposal << 2) + struct.pack("<4HB", x, 0, 1, 1, 0) + b"\2\2L\1\0"
        for x, disposal in dots) + b";"


def test_frames_are_kept_cleared_undone_and_joined(item):
    found = item(dot_gif((0, 1), (1, 2), (2, 3), (3, 1), (3, 1), (99, 2)), "--resize", "actual")
    assert [(unpack(found, frame["data"]).tobytes()[0], frame["delay"]) for frame in found["frames"]
            ] == [(0b10000000, 0.05), (0b11000000, 0.05), (0b10100000, 0.05), (0b10010000, 0.15)]


def test_an_animation_too_long_for_a_request_is_refused_with_the_limit(daemon):
    def flicker(count):
        return dot_gif(*((frame % 2, 2) for frame in range(count)), width=2)
    assert "1 MiB, which is 747 frames" in refused(daemon.ctl("image", input=flicker(748)), 1)
    assert lit(shown(daemon, "image", input=flicker(747))) == 64 * 64


def test_an_animation_plays_after_the_client_has_gone(daemon):
    frames = [noise((128, 64), seed) for seed in range(2)]
    done(daemon.ctl("image", input=animation(frames, duration=50)))
    for frame in frames * 2:
        assert eventually(lambda: same(daemon.shot(), frame))


@pytest.mark.parametrize("name", ["shot.png", "SHOT.PBM"])
def test_a_screenshot_reads_back_pixel_for_pixel(daemon, tmp_path, name):
    image, path = noise((128, 64)), tmp_path / name
    assert same(shown(daemon, "image", "-", input=saved(image, "BMP")), image)
    done(daemon.ctl("screenshot", path))
    assert same(Image.open(path), image)
    assert not shown(daemon, "clear").getbbox()
    assert same(shown(daemon, "image", path.rename(tmp_path / "misnamed.jpg")), image)


@pytest.mark.parametrize("dither", ["floyd-steinberg", "ordered"])
def test_golden(daemon, dither):
    ball = saved(ImageOps.invert(Image.radial_gradient("L")), "PNG")
    assert_golden(shown(daemon, "image", "--resize", "fill", "--dither", dither, input=ball),
                  f"ctl-image-{dither}")


def logo(ink=255, paper=0, blur=3):
    image = Image.new("L", (512, 256), paper)
    ImageDraw.Draw(image).rounded_rectangle((70, 42, 441, 213), 40, outline=ink, width=37)
    return image.filter(ImageFilter.GaussianBlur(blur))


def on_black(image):
    whole = Image.new("L", (128, 64))
    whole.paste(image.resize((20, 20)), (50, 20))
    return whole


@pytest.mark.parametrize("image, dither", [
    (logo(), "threshold"), (logo(30, 235), "threshold"), (logo(160, blur=0), "threshold"),
    (logo().resize((32, 16), Image.BOX), "threshold"),
    (logo(90), "floyd-steinberg"), (logo(140, 110), "floyd-steinberg"),
    (logo(blur=20), "floyd-steinberg"), (Image.linear_gradient("L"), "floyd-steinberg"),
    (on_black(Image.radial_gradient("L")), "floyd-steinberg"),
    (Image.frombytes("L", (128, 64), random.Random(1).randbytes(8192)), "floyd-steinberg")])
def test_only_two_tone_art_gets_the_threshold(convert, image, dither):
    file = saved(image, "PNG")
    assert [name for name in ("threshold", "floyd-steinberg")
            if same(convert(file), convert(file, "--dither", name))] == [dither]


def test_an_animation_is_dithered_from_its_first_frame_with_shades(item):
    frames = [logo(), Image.linear_gradient("L").resize((512, 256)), logo()]
    file = saved(Image.new("L", (512, 256)), "GIF", save_all=True, append_images=frames,
                 duration=99)
    hard, soft = (item(file, "--dither", name)["frames"]
                  for name in ("threshold", "floyd-steinberg"))
    assert item(file)["frames"] == hard[:2] + soft[2:] and hard[1] != soft[1]
