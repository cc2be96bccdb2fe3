/* Device nodes: opening them, keeping two daemons apart, and saying what to do when it fails. */
#pragma once

#include <stdio.h>
#include <sys/types.h>

#include "daemon/base/why.h"

/* Returns a descriptor or a negative errno. */
int device_open(const char *path, struct why *why);

void device_explain(const char *path, int error, struct why *why);

/* The kernel lets any number of programs talk to one device, so each daemon locks one byte of the
 * node: the byte at its I2C address, or byte 0 on other buses. Zero the struct to start. */
struct device_lock {
    FILE *file;
    ino_t inode;
};

/* -EBUSY if somebody else has it. */
int device_lock(struct device_lock *lock, const char *path, int byte, struct why *why);
void device_unlock(struct device_lock *lock);

/* False if it is not held, or if the node has gone or been replaced since. */
bool device_lock_is_current(const struct device_lock *lock, const char *path);
