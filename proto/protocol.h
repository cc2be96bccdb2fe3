/* The numbers, names and places that both ends of the socket agree on. */
#pragma once

#define PROTOCOL_VERSION 1

#define CONFIG_DIR "/etc/oledd"
#define RUN_DIR "/run/oledd"
#define DEFAULT_PANEL "oledd" /* Panel NAME has CONFIG_DIR/NAME.conf and RUN_DIR/NAME.sock. */
#define CLIENT_GROUP "oled"
#define LENDER_VARIABLE "OLEDD_AGENT" /* See daemon/agent/lender.h. */
#define PLAIN_BUTTON "button"         /* In events, the name of the one under [gpio]. */

/* In the order of the daemon's enum priority, power and gesture, each up to a NULL. */
extern const char *const priority_names[], *const power_names[], *const press_names[];

enum {
    LIMIT_LINE = 1 << 20, /* Bytes in a request, without its newline. */
    LIMIT_DEPTH = 16,
    LIMIT_SCREENS = 64,
    LIMIT_VALUES = 16384,
    LIMIT_VALUE_BYTES = 5 << 20, /* In the names and strings of those values. */
    LIMIT_LONG_HISTORIES = 2048, /* The other values keep SHORT_HISTORY samples. */
    SHORT_HISTORY = 8,
    LIMIT_PAGE_VALUES = 1024,
    LIMIT_HELD = 8 << 20, /* Bytes for the items of all screens. */
    LIMIT_CLIENTS = 256,
    LIMIT_COORDINATE = 32767,
    LIMIT_NAME = 128,        /* Bytes in the name of a screen, a value or an item. */
    LIMIT_VALUE_TEXT = 4096, /* Bytes in a string value. */
    LIMIT_QR_CODES = 16,     /* On one screen. */
    LIMIT_PAGE = 64 << 10,   /* Bytes of text in a page, its own values included. */
    LIMIT_PAGE_LINES = 500,
    LIMIT_PAGES = 4,       /* In one request. */
    LIMIT_CHILDREN = 1024, /* In one row or column. */
    LIMIT_WIDTH = 128, /* Pixels in the largest picture. A panel can be turned, so both allow its
                          long side. */
    LIMIT_HEIGHT = 128,
    LIMIT_HISTORY = 128,   /* Samples that a value keeps for graphs. */
    LIMIT_QUESTION = 1024, /* Bytes in a question, and in each of its choices. */
    LIMIT_CHOICES = 64,
    LOG_LINES = 32,       /* What a log screen keeps: more than any panel shows. */
    LOG_LINE_BYTES = 256, /* A longer line is cut, and ends with an ellipsis. */
};
