oledd-agent(8)

# NAME

oledd-agent - run the commands of oledd's values and buttons

# SYNOPSIS

*oledd-agent* [*--config* _file_] [*--socket* _path_] [*--panel* _name_]

# DESCRIPTION

*oledd*(8) runs no command. The agent runs those under _[values]_ and _[buttons]_
of *oledd.conf*(5): it sets the values as any client does, and listens for the
buttons' events. With no command to run it only sleeps.

Its unit, _oledd-agent.service_ or _oledd-agent@name.service_, starts, reloads and
stops with the panel's. The options mean what they do for *oledd*. There is no
*--set*: a command given to the daemon that way is never run.

# COMMANDS

A command is a line for _/bin/sh_, exactly as configured: no value is ever put
into it. It runs in _/_ with no input and no terminal. Its environment has the
user's HOME, USER and LOGNAME, the agent's LANG, LC\_\* and TZ, the folders of its
PATH that the user may enter, and OLEDD\_SOCKET.

Started as root, the agent runs a command as _nobody_ unless *as* names a user.
Otherwise it runs it as itself, and fails one that names another user.

Runs of one command never overlap, and do not delay those of another. One that
takes over 30 s, or writes over 1 MiB, is killed with all its children. What a
value's command leaves in the background is killed when it ends; a button's gets
the rest of the 30 s. Start longer jobs with *systemctl start --no-block* or
*systemd-run*.

*oledctl status* says why a value is missing. A button's command, and its
failure, go to the agent's log.

# TRUST

Commands come only from the configuration. The agent refuses it if the file, a
drop-in, or a folder or link on the way to one belongs to another user than root
or its own, or if a group or everyone may write it. A user's private group is no
other user, and a sticky folder such as _/tmp_ may lie above the file's own.

It talks only to a socket at which root, its own user or _oledd_ listens. A
button's command runs only for an event in which the daemon gives the action
_run_. No request causes such an event.

# SIGNALS

SIGHUP reads the configuration again, and runs each value's command afresh. A bad
or refused file changes nothing. SIGTERM, SIGINT and SIGQUIT kill the commands
and end the agent.

# EXIT STATUS

0 after a signal, 2 for wrong usage, and 78 for a bad or refused configuration.
Mend that, then restart the panel's unit.

# SEE ALSO

*oledd*(8), *oledd.conf*(5), *oledctl*(1)
