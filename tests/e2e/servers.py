"""The servers that the cookbook's recipes talk to, each private to one test.

Each is a context that gives the words in a recipe that name a server, and what replaces them.
The programs are the distribution's, which ./dev unpacks rather than installs.
"""
import contextlib
import getpass
import http.server
import json
import os
import socket
import subprocess
import threading
import wave

from harness import PATIENCE, ROOT, eventually

UNPACKED = ROOT / ".build/servers"
USER = getpass.getuser()  # Started as root, they would become users who cannot enter the folder.


def environment(folder):
    """Finds the programs, and keeps the developer's own settings and proxy away from them."""
    programs = [f"{top}/{below}" for top in (UNPACKED / "usr", UNPACKED, "/usr")
                for below in ("libexec/nut", "lib/nut", "sbin", "bin")]
    libraries = {str(path.parent) for path in UNPACKED.rglob("lib*.so*")}
    own = ("HOME", "XDG_CONFIG_HOME", "NUT_CONFPATH", "NUT_STATEPATH", "NUT_ALTPIDPATH")
    return {"PATH": ":".join([*programs, os.environ["PATH"]]), "LC_ALL": "C.UTF-8",
            "LD_LIBRARY_PATH": ":".join(sorted(libraries)), **dict.fromkeys(own, str(folder))}


@contextlib.contextmanager
def running(env, *command):
    with subprocess.Popen(command, env=env) as process:
        try:
            yield
        finally:
            process.kill()


def insist(env, *command):
    """Runs it until it succeeds, which it cannot before its server is up."""
    eventually(lambda: not subprocess.run(command, env=env, timeout=PATIENCE).returncode)


@contextlib.contextmanager
def mqtt(folder, env):
    path, config = folder / "mqtt", folder / "mosquitto.conf"
    config.write_text(f"user {USER}\nlistener 0 {path}\nallow_anonymous true\n")
    sensor = {"battery": 91, "humidity": 48, "linkquality": 120, "temperature": 21.46}
    with running(env, "mosquitto", "-c", config):
        for topic, message in {"zigbee2mqtt/hall": json.dumps(sensor),
                               "homeassistant/sensor/power/state": "412"}.items():
            insist(env, "mosquitto_pub", "--unix", path, "--qos", "1", "--retain",
                   "--topic", topic, "--message", message)
        yield "-h broker.lan", f"--unix {path}"


@contextlib.contextmanager
def nut(folder, env):
    with socket.create_server(("127.0.0.1", 0)) as spare:
        port = spare.getsockname()[1]
    for name, text in {
        "ups.conf": "[myups]\ndriver = dummy-ups\nport = myups.dev\n",
        "myups.dev": "battery.charge: 82\nbattery.runtime: 2700\nups.load: 23\nups.status: OL\n",
        "upsd.conf": f"LISTEN 127.0.0.1 {port}\n",
        "upsd.users": "",
    }.items():
        (folder / name).write_text(text)
    with running(env, "dummy-ups", "-D", "-a", "myups", "-u", USER):
        eventually((folder / "dummy-ups-myups").exists)
        with running(env, "upsd", "-D", "-u", USER):
            insist(env, "upsc", f"myups@127.0.0.1:{port}", "ups.load")
            yield "myups@localhost", f"myups@127.0.0.1:{port}"


def write_song(path, **tags):
    """Five minutes of silence."""
    with wave.open(str(path), "wb") as song:
        song.setparams((1, 1, 1000, 0, "NONE", ""))
        song.writeframes(b"\x80" * 300_000)
    frames = b"".join(name.encode() + (len(text) + 1).to_bytes(4, "big") + bytes(3) + text.encode()
                      for name, text in tags.items())
    tag = b"ID3\3\0\0" + len(frames).to_bytes(4, "big") + frames
    body = path.read_bytes()[8:] + b"id3 " + len(tag).to_bytes(4, "little") + tag
    path.write_bytes(b"RIFF" + len(body).to_bytes(4, "little") + body)


@contextlib.contextmanager
def mpd(folder, env):
    path, config, music = folder / "mpd", folder / "mpd.conf", folder / "music"
    music.mkdir()
    write_song(music / "song.wav", TIT2="Clair de lune", TPE1="Claude Debussy")
    config.write_text(f'music_directory "{music}"\ndb_file "{folder}/songs"\n'
                      f'bind_to_address "{path}"\nzeroconf_enabled "no"\n'
                      'audio_output {\ntype "null"\nname "nowhere"\n}\n')
    with running(env, "mpd", "--no-daemon", "--stderr", config):
        for words in ("update --wait", "add song.wav", "play", "pause", "seek 2:00"):
            insist(env, "mpc", "--host", path, *words.split())
        yield "mpc ", f"mpc --host {path} "


class Forecast(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_response(200)
        self.end_headers()
        self.wfile.write(json.dumps({
            "latitude": 52.52, "longitude": 13.42, "current_units": {"temperature_2m": "°C"},
            "current": {"time": "2024-05-01T12:00", "temperature_2m": 17.3, "wind_speed_10m": 11.2},
        }).encode())


@contextlib.contextmanager
def web(folder, env):
    with http.server.HTTPServer(("127.0.0.1", 0), Forecast) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield "https://api.open-meteo.com", f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()
