/* Sends netlink requests and parses the replies, for any netlink protocol. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The kernel fills a datagram up to this size, or up to what the reader last offered. */
enum { DATAGRAM_SIZE = 8192 };

/* Part of a message. `data` is NULL for an attribute that is not there. */
struct message_part {
    const char *data;
    size_t size;
};

/* What follows a header of that size. */
struct message_part part_after(struct message_part part, size_t size);

/* Copies as much as there is, and returns whether that filled `out`. */
bool part_copy(struct message_part part, void *out, size_t size);

struct message_part part_attribute(struct message_part list, unsigned type);

/* An attribute of 32 bits; 0 if it is not there. */
uint32_t part_number(struct message_part list, unsigned type);

/* Takes the first message off a datagram, and returns its type; 0 if there is none. */
unsigned part_next_message(struct message_part *datagram, struct message_part *body);

struct netlink_request {
    uint16_t type, reply;
    struct message_part body;
    void (*take)(void *context,
                 struct message_part body); /* For each message of the type `reply`. */
    bool is_dump;
};

/* A socket that has joined those multicast groups, or a negative errno. */
int netlink_socket(int protocol, uint32_t groups);

/* 0 or a negative errno. */
int netlink_call(int fd, const struct netlink_request *request, void *context);
