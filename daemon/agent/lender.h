/* Lends connections to the daemon to one run of a command, whose user may not open the socket.
 *
 * The variable LENDER_VARIABLE names an abstract socket. oledctl connects to it and receives one
 * int: 0 together with a new connection, or an errno. The name is no secret, because only the
 * processes of this run get an answer. */
#pragma once

#include <pwd.h>
#include <stdbool.h>
#include <sys/types.h>

/* Sets the variable. Returns the listening socket, or -1 with errno. */
int lender_open(void);

/* Answers one caller, with a connection to $OLEDD_SOCKET. `user` is the command's, or NULL if that
 * is our own. False if the caller was not a descendant of this process. */
bool lender_answer(int listener, const struct passwd *user);

/* 0 if the process has gone. */
pid_t process_parent(pid_t pid);
