"""Numbers, units and character sets, as people type them."""
import json

import pytest

from ctl import done, finish, oledctl_fixture, refused, screens  # noqa: F401
from harness import eventually, same, text


@pytest.fixture
def request_of(oledctl):
    def run(*words, env=None, **options):
        env = {**oledctl.env, "LC_ALL": "", "LC_CTYPE": "", "LANG": "", **(env or {})}
        return oledctl.request(*words, "--size", "128x64", env=env, **options)
    return run


@pytest.mark.parametrize("typed, ttl, shown", [
    ("--ttl 10 min Hello", 600, "Hello"), ("Hello -t 2 HOURS", 7200, "Hello"),
    ("--ttl=500 ms Hello", 0.5, "Hello"), ("--ttl 1,5 h Hello", 5400, "Hello"),
    ("--ttl 1h 30min Hello", 5400, "Hello"), ("--ttl 1 h 30 min 5 s Hello", 5405, "Hello"),
    ("--timeout 5 s --ttl 1 Hello", 1, "Hello"), ("--ttl 10 minty fresh", 10, "minty fresh"),
    ("--ttl 10s min Hello", 10, "min Hello"), ("--ttl 1h 5 min left", 3600, "5 min left"),
    ("--ttl 10s 5min left", 10, "5min left"), ("--ttl 10 s 5 min left", 10, "5 min left")])
def test_a_unit_of_time_may_be_a_word_of_its_own(request_of, typed, ttl, shown):
    assert request_of("text", *typed.split()) == {**request_of("text", shown), "ttl": ttl}


def test_a_word_that_may_be_a_unit_or_text(oledctl):
    result = oledctl("text", "--print", "--size=128x64", "--ttl", "10", "Second", "floor")
    assert json.loads(result.stdout)["ttl"] == 10 and b"Second floor" in result.stdout
    assert b'"Second" is taken as text' in result.stderr
    assert "min left" in done(oledctl("text", "--print", "--ttl", "10", "--", "min", "left"))


@pytest.mark.parametrize("typed, plain", [
    ("1,234 --max 5000", "24.68"), ("1,234 --max 5,000", "24.68"), ("42,500", "42.5"),
    ("1_234 --max 5000", "24.68"), ("1.234,5 --max 2469", "50"), ("1,000,000 --max 4e6", "25"),
    ("42 % Copying", "42 Copying"), ("42% --max 5000", "42"), ("0,5 --max 2,5", "20"),
    ("512M --max 2G", "25"), ("512 MB --max 2 GB Copying", "25 Copying"), ("3 --max 10GB", "30"),
    ("536870912 --max 2GiB", "25"), ("512 MB --max 2147483648", "25"), ("500 MB --max 2000", "25"),
    ("30 min --max 2 h", "25"), ("11 --max 10GB", "100"), ("1 --max 4 Disks", "25 Disks")])
def test_progress_reads_a_number_as_it_is_meant(request_of, typed, plain):
    words = [word.replace("_", " ") for word in typed.split()]
    assert request_of("progress", *words) == request_of("progress", *plain.split())


def test_a_label_is_not_taken_for_a_unit_or_a_number(request_of):
    for label in ("day to go", "GB", "234"):
        assert json.dumps(label) in json.dumps(request_of("progress", "1", *label.split()))


@pytest.mark.parametrize("line", ["1,250", "1 250", "25%", "0.9921 1250", "1250\n3 s\n1.2.3"])
def test_progress_reads_a_pipe_alike(request_of, line):
    assert request_of("progress", "--max", "5000", input=line.encode()) == \
        request_of("progress", "25")


@pytest.mark.parametrize("typed, named", [
    ("progress 1 --max 5.000", "5.000"), ("progress 1 --max 5apples", "5apples"),
    ("text --ttl 1,500 Hello", "1,500"), ("text --ttl 2 months Hello", "2 months"),
    ("brightness 0,5", "0,5"), ("text --scale 1,5 Hello", "1,5"), ("set disk=10 GB", "GB")])
def test_what_cannot_be_read_surely_is_refused(oledctl, typed, named):
    assert f'not "{named}"' in refused(oledctl(*typed.split()), 2)


LOCALES = {
    "zh_CN.GBK": ("gbk", "状态\n温度 47"), "zh_CN.gb18030": ("gb18030", "温度 ß"),
    "zh_TW.Big5": ("big5", "許可 47"), "ja_JP.SJIS": ("shift_jis", "表示 C:\\ ~"),
    "ja_JP.Shift_JIS": ("shift_jis", "ｵﾝﾄﾞ"), "ja_JP.eucJP": ("euc_jp", "温度"),
    "ko_KR.euckr": ("euc_kr", "온도"), "ru_RU.KOI8-R": ("koi8_r", "Диск полон"),
    "ru_RU.koi8r": ("koi8_r", "я"), "ru_RU.CP1251": ("cp1251", "Диск"),
    "pl_PL.ISO-8859-2": ("iso8859_2", "Łódź żółć"), "pl_PL": ("iso8859_2", "Łódź"),
    "fr_FR.iso885915@euro": ("iso8859_15", "5 € œuf"), "de_DE@euro": ("iso8859_15", "5 €"),
    "ja_JP": ("euc_jp", "温度"), "ko_KR": ("euc_kr", "온도"), "ja_JP.sjis": ("cp932", "①温度"),
    "zh_CN.GB2312": ("gbk", "温度镕"), "pl_PL.Latin-2": ("iso8859_2", "Łódź"),
    "ru_RU.1251": ("cp1251", "Диск"),
    "en_US.ISO-8859-1": ("cp1252", "“café”"), "ru_RU.UTF-8": ("cp1252", "café"),
    "xx_XX.unheard-of": ("cp1252", "café"), "C": ("cp1252", "café"),
}


@pytest.mark.parametrize("locale", LOCALES)
def test_text_goes_by_the_locale_unless_it_is_utf8(request_of, locale):
    encoding, words = LOCALES[locale]
    env, wanted = {"LC_ALL": locale}, request_of("text", words)
    assert request_of("text", *words.encode(encoding).split(b" "), env=env) == wanted
    for saved_as in (encoding, "utf-8", "utf-16"):
        assert request_of("text", input=words.encode(saved_as), env=env) == wanted
    assert request_of("log", input=words.encode(encoding), env=env) == request_of("log", words)


def test_the_first_variable_that_is_set_counts(request_of):
    right, wrong = "ru_RU.KOI8-R", "pl_PL.ISO-8859-2"
    for env in ({"LANG": right}, {"LC_CTYPE": right, "LANG": wrong},
                {"LC_ALL": right, "LC_CTYPE": wrong}):
        assert request_of("text", "Диск".encode("koi8_r"), env=env) == request_of("text", "Диск")


@pytest.mark.parametrize("locale", ["ru_RU.KOI8-R", "zh_CN.GBK"])
def test_a_log_may_mix_its_lines(request_of, locale):
    encoding, words = LOCALES[locale]
    mixed = words.encode(encoding) + b"\n" + words.encode()
    assert request_of("log", input=mixed, env={"LANG": locale}) == \
        request_of("log", f"{words}\n{words}")


def test_a_character_may_be_split_between_writes(oledctl, daemon):
    oledctl.env["LC_ALL"] = "zh_CN.GBK"
    client, request = oledctl.start("--socket", daemon.path, "send"), '{"cmd":"draw","items":[],'
    client.stdin.write(f'{request}"screen":"a"}}\n{request}"screen":"温度'.encode("gbk")[:-1])
    eventually(lambda: screens(daemon))
    done(finish(client, '度"}'.encode("gbk")[1:]))
    assert list(screens(daemon)) == ["a", "温度"]


def test_names_go_by_the_locale_too(daemon):
    env, name = {"LC_ALL": "ru_RU.KOI8-R"}, "Диск".encode("koi8_r")
    done(daemon.ctl("set", name + b"=" + name, env=env))
    done(daemon.ctl("text", "--screen", name, "full", env=env))
    assert daemon.do("values")["values"]["Диск"] == "Диск" and list(screens(daemon)) == ["Диск"]
    done(daemon.ctl("clear", name, env=env))


def test_the_daemons_files_go_by_its_locale(daemons):
    daemon = daemons({"status.pages": "disk"}, env={"LC_ALL": "ru_RU.KOI8-R"})
    daemon.write("pages/disk.json", '[{"type":"text","text":"Диск"}]'.encode("koi8_r"))
    daemon.write("oledd.conf", daemon.config.read_bytes() +
                 '[alerts]\nfull = level above 1 "Диск полон"\n'.encode("koi8_r"))
    assert "Диск полон" in daemon.run("--check").stdout
    assert same(daemon.start().shot(), daemon.draw(text("Диск")))


def test_clearing_an_alert_that_is_not_there_names_those_that_are(start):
    daemon = start({"alerts.raid": 'level above 1 "RAID degraded"'})
    assert refused(daemon.ctl("clear", "alert"), 1) == 'oledctl: there is no screen "alert"\n'
    done(daemon.ctl("text", "Hello"))
    done(daemon.ctl("alert", "--screen", "backup", "Failed"))
    done(daemon.ctl("set", "level=2"))
    eventually(lambda: len(screens(daemon)) == 3)
    names = refused(daemon.ctl("clear", "alert"), 1).strip().split("alerts are: ")[1].split(", ")
    for name in names:
        done(daemon.ctl("clear", name))
    assert list(screens(daemon)) == ["main"]
