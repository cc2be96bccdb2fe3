"""What is kept, under the unit's sandbox and through real power cuts."""
from machine import until

CONFIG = "/etc/oledd/oledd.conf"


def cut_power(guest):
    guest.pull_plug()
    guest.boot()


def test_what_was_answered_is_there_after_a_power_cut(guest, i2c):
    guest.install()
    guest.append(CONFIG, f"{i2c.model_setting()}\n{i2c.wiring_settings()}")
    guest.append(CONFIG, "[care]\nshift = off\n[status]\npages = none")
    guest.run("systemctl enable --now oledd; sync")
    i2c.ctl("page rack 'big Rack {rack}' --keep")
    i2c.ctl("set rack=B4 --keep")
    shot = i2c.screenshot()
    i2c.ctl("text --screen passing Passing")
    i2c.ctl("brightness 80 --keep")
    cut_power(guest)
    until(lambda: i2c.ask("status")["screen"], "early")  # What a script draws at every boot.
    i2c.ctl("clear early")
    until(lambda: i2c.shows(shot))
    assert i2c.ask("status")["brightness"] == 80
    assert "passing" not in i2c.ctl("list")
    assert guest.run("stat --format='%U %a' /var/lib/oledd/oledd.kept") == "oledd 600"


def test_what_was_removed_stays_away(guest, i2c):
    i2c.ctl("clear rack")
    cut_power(guest)
    assert "rack" not in i2c.ctl("list") and i2c.ask("values")["values"]["rack"] == "B4"
