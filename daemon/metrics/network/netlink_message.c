#include "daemon/metrics/network/netlink_message.h"

#include <errno.h>
#include <linux/rtnetlink.h>
#include <sys/socket.h>
#include <unistd.h>

#include "proto/base/util.h"

struct span span_after(struct span span, size_t size)
{
    size = NLMSG_ALIGN(size);
    return size < span.size ? (struct span){span.data + size, span.size - size} : (struct span){0};
}

bool span_copy(struct span span, void *out, size_t size)
{
    if (!span.data)
        return false;
    memcpy(out, span.data, MIN(span.size, size));
    return span.size >= size;
}

struct span span_attribute(struct span list, unsigned type)
{
    struct rtattr header;

    for (; span_copy(list, &header, sizeof header); list = span_after(list, header.rta_len)) {
        if (header.rta_len < sizeof header || header.rta_len > list.size)
            break;
        if ((header.rta_type & NLA_TYPE_MASK) == type)
            return span_after((struct span){list.data, header.rta_len}, sizeof header);
    }
    return (struct span){0};
}

uint32_t span_number(struct span list, unsigned type)
{
    uint32_t number = 0;

    span_copy(span_attribute(list, type), &number, sizeof number);
    return number;
}

unsigned span_next_message(struct span *datagram, struct span *body)
{
    struct nlmsghdr header;

    if (!span_copy(*datagram, &header, sizeof header) || header.nlmsg_len < sizeof header)
        return 0;
    *body = span_after((struct span){datagram->data, MIN(header.nlmsg_len, datagram->size)},
                       sizeof header);
    *datagram = span_after(*datagram, header.nlmsg_len);
    return header.nlmsg_type;
}

int message_socket(int protocol, uint32_t groups)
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

static int send_question(int fd, const struct question *question)
{
    struct nlmsghdr header = {
        .nlmsg_len = NLMSG_LENGTH(question->body.size),
        .nlmsg_type = question->type,
        .nlmsg_flags = NLM_F_REQUEST | (question->is_dump ? NLM_F_DUMP : NLM_F_ACK),
    };
    struct iovec parts[] = {{&header, sizeof header},
                            {(void *)question->body.data, question->body.size}};

    return sendmsg(fd, &(struct msghdr){.msg_iov = parts, .msg_iovlen = COUNT(parts)}, 0) < 0
               ? -errno
               : 0;
}

/* The kernel makes each datagram as the one before is taken, so there is never a wait. */
int message_ask(int fd, const struct question *question, void *context)
{
    char data[DATAGRAM_SIZE];
    int r = send_question(fd, question);

    while (r == 0) {
        ssize_t got = recv(fd, data, sizeof data, 0);
        struct span datagram = {data, got}, body;

        if (got <= 0)
            return got < 0 ? -errno : -EIO;
        for (unsigned type; (type = span_next_message(&datagram, &body));) {
            if (type == NLMSG_DONE)
                return 0;
            if (type == NLMSG_ERROR) /* Or, with a code of 0, the acknowledgement. */
                return span_copy(body, &r, sizeof r) ? r : -EIO;
            if (type == question->reply)
                question->take(context, body);
        }
    }
    return r;
}
