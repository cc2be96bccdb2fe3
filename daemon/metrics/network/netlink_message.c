#include "daemon/metrics/network/netlink_message.h"

#include <errno.h>
#include <linux/rtnetlink.h>
#include <sys/socket.h>
#include <unistd.h>

#include "proto/base/util.h"

struct message_part part_after(struct message_part part, size_t size)
{
    size = NLMSG_ALIGN(size);
    return size < part.size ? (struct message_part){part.data + size, part.size - size}
                            : (struct message_part){0};
}

bool part_copy(struct message_part part, void *out, size_t size)
{
    if (!part.data)
        return false;
    memcpy(out, part.data, MIN(part.size, size));
    return part.size >= size;
}

struct message_part part_attribute(struct message_part list, unsigned type)
{
    struct rtattr header;

    for (; part_copy(list, &header, sizeof header); list = part_after(list, header.rta_len)) {
        if (header.rta_len < sizeof header || header.rta_len > list.size)
            break;
        if ((header.rta_type & NLA_TYPE_MASK) == type)
            return part_after((struct message_part){list.data, header.rta_len}, sizeof header);
    }
    return (struct message_part){0};
}

uint32_t part_number(struct message_part list, unsigned type)
{
    uint32_t number = 0;

    part_copy(part_attribute(list, type), &number, sizeof number);
    return number;
}

unsigned part_next_message(struct message_part *datagram, struct message_part *body)
{
    struct nlmsghdr header;

    if (!part_copy(*datagram, &header, sizeof header) || header.nlmsg_len < sizeof header)
        return 0;
    *body = part_after((struct message_part){datagram->data, MIN(header.nlmsg_len, datagram->size)},
                       sizeof header);
    *datagram = part_after(*datagram, header.nlmsg_len);
    return header.nlmsg_type;
}

int netlink_socket(int protocol, uint32_t groups)
{
    struct sockaddr_nl local = {.nl_family = AF_NETLINK, .nl_groups = groups};
    int fd = socket(AF_NETLINK, SOCK_RAW | SOCK_CLOEXEC | SOCK_NONBLOCK, protocol);

    if (fd < 0)
        return -errno;
    if (bind(fd, (struct sockaddr *)&local, sizeof local) < 0) {
        int r = -errno;

        close(fd);
        return r;
    }
    return fd;
}

static int send_request(int fd, const struct netlink_request *request)
{
    struct nlmsghdr header = {
        .nlmsg_len = NLMSG_LENGTH(request->body.size),
        .nlmsg_type = request->type,
        .nlmsg_flags = NLM_F_REQUEST | (request->is_dump ? NLM_F_DUMP : NLM_F_ACK),
    };
    struct iovec parts[] = {{&header, sizeof header},
                            {(void *)request->body.data, request->body.size}};

    return sendmsg(fd, &(struct msghdr){.msg_iov = parts, .msg_iovlen = COUNT(parts)}, 0) < 0
               ? -errno
               : 0;
}

/* This never waits: the kernel makes the next datagram when the previous one is read. */
int netlink_call(int fd, const struct netlink_request *request, void *context)
{
    char data[DATAGRAM_SIZE];
    int r = send_request(fd, request);

    while (r == 0) {
        ssize_t got = recv(fd, data, sizeof data, 0);
        struct message_part datagram = {data, got}, body;

        if (got <= 0)
            return got < 0 ? -errno : -EIO;
        for (unsigned type; (type = part_next_message(&datagram, &body));) {
            if (type == NLMSG_DONE)
                return 0;
            if (type == NLMSG_ERROR) /* Or, with a code of 0, the acknowledgement. */
                return part_copy(body, &r, sizeof r) ? r : -EIO;
            if (type == request->reply)
                request->take(context, body);
        }
    }
    return r;
}
