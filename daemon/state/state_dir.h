/* $STATE_DIRECTORY, for what survives a reboot. All panels share it, each with files of its own. */
#pragma once

/* Call it once, at start. If `name` is NULL, the socket gives the name: "oledd" for oledd.sock. */
void state_dir_name_panel(const char *name, const char *socket_path);

/* The path of this panel's file, PANEL.KIND, to be freed. NULL if there is no state directory. */
char *state_dir_path(const char *kind);
