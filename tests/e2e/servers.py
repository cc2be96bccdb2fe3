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
import urllib.parse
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


@contextlib.contextmanager
def json_api(answer):
    """Gives its URL. answer(request) returns the HTTP status, and the reply or None."""
    class Handler(http.server.BaseHTTPRequestHandler):
        def respond(self):
            status, reply = answer(self)
            self.send_response(status)
            self.end_headers()
            if reply is not None:
                self.wfile.write(json.dumps(reply).encode())

        do_GET = do_POST = do_DELETE = respond

    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()


@contextlib.contextmanager
def web(folder, env):
    forecast = {
        "latitude": 52.52, "longitude": 13.42, "current_units": {"temperature_2m": "°C"},
        "current": {"time": "2024-05-01T12:00", "temperature_2m": 17.3, "wind_speed_10m": 11.2},
    }
    with json_api(lambda request: (200, forecast)) as url:
        yield "https://api.open-meteo.com", url


class PiHole:
    """Version 6, for json_api()."""
    SUMMARY = {"queries": {"total": 48213, "blocked": 11330, "percent_blocked": 23.49988556},
               "clients": {"active": 14, "total": 19},
               "gravity": {"domains_being_blocked": 151204}, "took": 0.0002}

    def __init__(self, password):
        self.password, self.sessions, self.logouts = password, set(), 0

    def __call__(self, request):
        route, sid = (request.command, request.path), request.headers["sid"]
        if route == ("POST", "/api/auth"):
            body = request.rfile.read(int(request.headers["Content-Length"]))
            return self.log_in(json.loads(body))
        if sid not in self.sessions:
            return 401, {"error": {"key": "unauthorized"}}
        if route == ("DELETE", "/api/auth"):
            self.sessions.remove(sid)
            self.logouts += 1
            return 204, None
        return (200, self.SUMMARY) if route == ("GET", "/api/stats/summary") else (404, None)

    def log_in(self, body):
        if body["password"] != self.password:
            return 401, {"session": {"valid": False, "sid": None}}
        sid = f"k+{self.logouts}/{len(self.sessions)}Qw="
        self.sessions.add(sid)
        return 200, {"session": {"valid": True, "sid": sid, "validity": 1800}}


class Moonraker:
    """In the middle of a print, for json_api(). It gives only the objects that are asked for."""

    def __init__(self):
        self.objects = {
            "webhooks": {"state": "ready", "state_message": "Printer is ready"},
            "print_stats": {"filename": "hook.gcode", "state": "printing", "message": "",
                            "print_duration": 4980.27, "info": {"total_layer": None}},
            "virtual_sdcard": {"progress": 0.6213, "is_active": True},
            "extruder": {"temperature": 214.87, "target": 215.0},
            "heater_bed": {"temperature": 60.04, "target": 60.0},
        }

    def __call__(self, request):
        url = urllib.parse.urlsplit(request.path)
        if url.path != "/printer/objects/query":
            return 404, None
        status = {name: self.objects[name] for name in url.query.split("&")}
        return 200, {"result": {"eventtime": 5782.4, "status": status}}


def smartctl(passed=None, temperature=None):
    """The output and exit status of smartctl -j. With no arguments, the disk cannot be opened."""
    status = {True: 0, False: 8, None: 2}[passed]
    report = {"json_format_version": [1, 0], "smartctl": {"version": [7, 3], "exit_status": status}}
    if passed is not None:
        report.update(smart_status={"passed": passed}, temperature={"current": temperature})
    return json.dumps(report, indent=2) + "\n", status


def docker_ps(states):
    """The output of docker ps in JSON: a line for each container, not a list."""
    return "".join(json.dumps({"Command": '"/init"', "Labels": "a=b,c=d", "Names": name,
                               "Ports": "", "Size": "0B", "State": state}) + "\n"
                   for name, state in states.items())
