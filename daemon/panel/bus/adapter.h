/* I2C adapters as /sys describes them. A `device` is a node such as /dev/i2c-1. */
#pragma once

#include "daemon/base/why.h"

#define ADAPTER_NODE "/dev/i2c-"
#define ADAPTER_FOLDER "/sys/bus/i2c/devices/i2c-"

enum { ADAPTER_NAME_SIZE = 64 };

struct adapter {
    int number;
    char device[32];
    char name[ADAPTER_NAME_SIZE]; /* Empty if the kernel does not say. */
};

/* Lists the adapters that have a node, in order of number, for the caller to free. Returns how
 * many. */
size_t adapter_list(struct adapter **adapters);

struct adapter adapter_numbered(int number);

/* By its node or a link to that. The number is -1 if that is not an adapter. */
struct adapter adapter_at(const char *device);

/* What the user means by a bus, to be freed: 1 and i2c-1 become /dev/i2c-1, and any other text
 * stays as it is, a path or a name. */
char *adapter_spelling(const char *typed);

/* By its name, or by a part that no other name has, in any letter case. Returns 0 or -ENOENT. */
int adapter_named(const char *name, struct adapter *adapter, struct why *why);

/* By its path or its name. Returns 0 or -ENOENT. */
int adapter_find(const char *device, struct adapter *adapter, struct why *why);

bool adapter_is_usb(const struct adapter *adapter);

/* The adapter's real folder in /sys/devices, to be freed; NULL if /sys does not have it. */
char *adapter_sys_path(const struct adapter *adapter);
