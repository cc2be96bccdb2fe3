/* Netlink's messages, whatever the protocol: asking the kernel, and taking its answers apart. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The kernel fills a datagram up to this size, or up to what the reader last offered. */
enum { DATAGRAM_SIZE = 8192 };

/* Part of a message. `data` is NULL for an attribute that is not there. */
struct span {
    const char *data;
    size_t size;
};

/* What follows a header of that size. */
struct span span_after(struct span span, size_t size);

/* Copies as much as there is, and returns whether that filled `out`. */
bool span_copy(struct span span, void *out, size_t size);

struct span span_attribute(struct span list, unsigned type);

/* An attribute of 32 bits; 0 if it is not there. */
uint32_t span_number(struct span list, unsigned type);

/* Takes the first message off a datagram, and returns its type; 0 if there is none. */
unsigned span_next_message(struct span *datagram, struct span *body);

struct question {
    uint16_t type, reply;
    struct span body;
    void (*take)(void *context, struct span body); /* For each message of the type `reply`. */
    bool is_dump;
};

/* A socket that hears those groups, or a negative errno. */
int message_socket(int protocol, uint32_t groups);

/* 0 or a negative errno. */
int message_ask(int fd, const struct question *question, void *context);
