oledd-agent(8)

# NAME

oledd-agent - run the commands of oledd's values and buttons

# SYNOPSIS

*oledd-agent* [_option_]...

# DESCRIPTION

To show the output of a command, or to run a command from a button, add it to
_/etc/oledd/oledd.conf_:

```
[values]
queue = run "mailq | tail -n 1" every 1min

[buttons]
power = GPIO13 hold 3s run "systemctl poweroff" as root
```

Then run *sudo systemctl reload oledd*. Pages can now use _{queue}_.

*oledd*(8) itself never runs a command. The agent runs them. It sets the values
as any client does, and it listens for the buttons' events.

You do not need to start the agent. Its unit, _oledd-agent.service_ or
_oledd-agent@name.service_, starts, reloads and stops with the panel's unit, and
runs only while the configuration has a command.

# OPTIONS

*-c*, *--config* _file_; *-s*, *--socket* _path_; *--panel* _name_
	The same as for *oledd*(8).

*--check*
	Check the commands and who can change their files, then exit.

*--exit-if-idle*
	Exit when the configuration has no command. The unit uses this option.
	Without it, the agent waits for a reload that adds a command.

There is no *--set*. A command that you give to the daemon with *--set* never runs.

# HOW COMMANDS RUN

A command goes to _/bin/sh_ exactly as you wrote it. No value is ever put into
it. It runs in the folder _/_, with no input and no terminal.

If the agent is root, a command runs as _nobody_, unless *as* names a user. If the
agent is another user, commands run as that user, and a command that names a
different user fails.

A command gets these variables:

- HOME, USER and LOGNAME of its user
- LANG, LC\_\* and TZ of the agent
- PATH of the agent, without the folders that the user may not enter
- OLEDD\_SOCKET and OLEDD\_AGENT, for *oledctl*

A command never runs twice at the same time, and a slow command does not delay
the others. If it takes more than 30 s, or writes more than 1 MiB, it is killed
with all its children. When a value's command ends, its background processes are
killed. Those of a button's command get the rest of the 30 s. Start longer jobs
with *systemctl start --no-block* or *systemd-run*.

## Using oledctl in a command

One command can set several values:

```
ups = run "ups-report | oledctl set - --ttl 30s" every 10s
```

Give a *--ttl* that is longer than *every*. Without it, the last values stay for ever
when the command starts to fail.

This works for every user, also for _nobody_. The agent gives each *oledctl* in
the command a connection with the rights of the group _oled_. Other programs, such
as *socat*, need a user who is in that group. A command that used *oledctl* does
not have to print anything.

## When a command fails

*oledctl status* says why a value is missing, with the command's last line of
errors. For a command with *as*, that line could hold a password, so clients see
only the exit status. The line goes to the agent's log, as do the failures of
buttons' commands:

```
journalctl --unit oledd-agent
```

Some commands, such as *systemctl is-active* and *grep -c*, print an answer and exit
with a status other than 0. That counts as a failure too, and *oledctl status* says
that the output was not used. To use it, add *|| true*:

```
web = run "systemctl is-active nginx || true"
```

A value's command that failed runs again after 2 s, then after 4 s, 8 s and so
on. The delay never grows beyond *every*.

# RELOADING

On SIGHUP the agent reads the configuration again, and runs each value's command
at once. The agent and the daemon make the same checks, so both accept the file
or both refuse it. After a refusal, the old commands keep running.

The two can still differ, for example if only one of them got the signal, or if
only root can read the file. So a button's command runs only if both have the
same button name, line, polarity, gesture, hold time, command and user. Otherwise
nothing runs, and both log a warning. Values' commands follow the file that the
agent accepted last.

# SECURITY

Commands come only from the configuration. If it has a command, then its files,
and each folder and link on the way to them, must belong to root or to the
agent's user. No other user may be able to write them. To fix a refused file:

```
sudo chown root /etc/oledd/oledd.conf
sudo chmod go-w /etc/oledd/oledd.conf
sudo systemctl reload oledd
```

A file must not belong to the user _oledd_.

The rule about who can write has two exceptions:

- A group may have write access if it is the private group of the agent's user, such
  as the group _pi_ for the user _pi_.
- Other users may write to a folder that has the sticky bit, such as _/tmp_, if the
  file is not directly in it. So _/tmp/mine/oledd.conf_ is allowed, but
  _/tmp/oledd.conf_ is not.

The agent talks only to a socket at which root, its own user or _oledd_ listens.
A button's command runs only for an event that the daemon confirms. No request of
a client causes such an event. If one user starts two agents for a panel, only
the newer one runs buttons' commands.

Only a command's own processes get a connection from the agent. But processes of
one user can debug each other, unless _kernel.yama.ptrace_scope_ is 1 or more. If
you do not trust the other processes of _nobody_, give the command a user of its
own with *as*.

# SIGNALS

SIGHUP reloads. SIGTERM, SIGINT and SIGQUIT kill the commands and end the agent.

# EXIT STATUS

0 for a normal end, 2 for wrong usage, and 78 for a bad or refused configuration.
After 78, fix the file and reload the panel's unit.

# SEE ALSO

*oledd*(8), *oledd.conf*(5), *oledctl*(1)
