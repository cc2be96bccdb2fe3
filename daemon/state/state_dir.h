/* $STATE_DIRECTORY, for what outlasts a reboot. All panels share it, each with files of its own. */
#pragma once

/* Once, at start. A panel with no name, NULL, goes by its socket's: "oledd" for oledd.sock. */
void state_dir_name_panel(const char *name, const char *socket_path);

/* The path of this panel's file, PANEL.KIND, to be freed. NULL if there is no state directory. */
char *state_dir_path(const char *kind);
