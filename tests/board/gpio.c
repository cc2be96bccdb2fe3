/* /dev/gpiochipN, with both versions of the kernel's interface: libgpiod 1.6 uses the first and
 * 2.x the second. A line that is released keeps its level, as on a Raspberry Pi. */
#include <errno.h>
#include <linux/gpio.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

#include "tests/board/board.h"

/* A request in either version. Bit N of `values` is offsets[N]. */
struct claim {
    const uint32_t *offsets;
    unsigned count;
    const char *consumer;
    bool is_output, pull_up, wants_edges, second_abi;
    uint64_t values;
};

static const struct device_ops request_device;

static const char *holder_of(const struct board *board, int line)
{
    const struct holder *holder = &board->holders[line];

    return holder->pid && kill(holder->pid, 0) == 0 ? holder->name : "";
}

/* Further chips repeat the first two. */
static int line_at(const struct device *chip, unsigned offset)
{
    return (chip->number * CHIP_LINES + offset) % BOARD_LINES;
}

static int wired_to(const struct board *board, int line)
{
    return line == board->dc_line ? LINE_DC : line == board->reset_line ? LINE_RESET : line;
}

static uint64_t bits_of(const uint8_t *values, int count)
{
    uint64_t bits = 0;

    for (int i = 0; i < count; i++)
        bits |= (uint64_t)(values[i] != 0) << i;
    return bits;
}

/* From a request's numbering to the board's. */
static uint64_t on_board(const struct device *request, uint64_t bits)
{
    uint64_t lines = 0;

    for (int i = 0; i < request->count; i++)
        lines |= (bits >> i & 1) << request->lines[i];
    return lines;
}

static int set_values(struct board *board, const struct device *request, uint64_t mask,
                      uint64_t values)
{
    if (!request->is_output)
        return -EPERM;
    board->driven |= on_board(request, mask);
    board_drive(board, on_board(request, mask), on_board(request, values));
    return 0;
}

static long request_ioctl(struct board *board, struct device *request, unsigned call,
                          void *argument)
{
    struct gpiohandle_data *first = argument;
    struct gpio_v2_line_values *second = argument;
    uint8_t values[CHIP_LINES];

    if (board->gpio_errno)
        return -board->gpio_errno;
    for (int i = 0; i < request->count; i++)
        values[i] = board->levels >> request->lines[i] & 1;
    switch (call) {
    case GPIOHANDLE_GET_LINE_VALUES_IOCTL:
        memcpy(first->values, values, request->count);
        return 0;
    case GPIO_V2_LINE_GET_VALUES_IOCTL:
        second->bits = bits_of(values, request->count);
        return 0;
    case GPIOHANDLE_SET_LINE_VALUES_IOCTL:
        return set_values(board, request, UINT64_MAX, bits_of(first->values, request->count));
    case GPIO_V2_LINE_SET_VALUES_IOCTL:
        return set_values(board, request, second->mask, second->bits);
    default:
        return -EINVAL;
    }
}

static long request_read(struct board *board UNUSED, struct device *request, void *bytes,
                         size_t length)
{
    struct board_edge next;
    long r = device_read_edge(request, &next);

    if (r < 0)
        return r;

    uint64_t time = next.nanoseconds;
    uint32_t edge = next.level ? GPIOEVENT_EVENT_RISING_EDGE : GPIOEVENT_EVENT_FALLING_EDGE;
    struct gpioevent_data first = {time, edge};
    struct gpio_v2_line_event second = {time, edge, request->lines[0] % CHIP_LINES};
    size_t size = request->second_abi ? sizeof second : sizeof first;
    if (length < size)
        return -EINVAL;
    memcpy(bytes, request->second_abi ? (void *)&second : &first, size);
    return size;
}

static void request_close(struct board *board, struct device *request)
{
    for (int i = 0; i < request->count; i++)
        board->holders[request->lines[i]].pid = 0;
    board->pulled_up &= ~on_board(request, UINT64_MAX);
}

static const struct device_ops request_device = {
    .ioctl = request_ioctl, .read = request_read, .close = request_close};

static int grant(struct board *board, const struct device *chip, struct claim claim, int *fd)
{
    struct device request = {.ops = &request_device,
                             .count = claim.count,
                             .is_output = claim.is_output,
                             .second_abi = claim.second_abi};

    for (int i = 0; i < request.count; i++) {
        if (i >= CHIP_LINES || claim.offsets[i] >= CHIP_LINES)
            return -EINVAL;
        request.lines[i] = wired_to(board, line_at(chip, claim.offsets[i]));
        if (*holder_of(board, request.lines[i]))
            return -EBUSY;
    }
    if (claim.wants_edges && board->no_interrupts)
        return claim.second_abi ? -ENXIO : -ENODEV;
    *fd = device_add_request(&request);
    if (*fd < 0)
        return *fd;
    for (int i = 0; i < request.count; i++) {
        struct holder *holder = &board->holders[request.lines[i]];

        holder->pid = getpid();
        snprintf(holder->name, sizeof holder->name, "%s", *claim.consumer ? claim.consumer : "?");
    }
    board->pulled_up |= claim.pull_up ? on_board(&request, UINT64_MAX) : 0;
    return claim.is_output ? set_values(board, &request, UINT64_MAX, claim.values) : 0;
}

static struct claim handle_claim(const struct gpiohandle_request *r)
{
    return (struct claim){r->lineoffsets,
                          r->lines,
                          r->consumer_label,
                          .is_output = r->flags & GPIOHANDLE_REQUEST_OUTPUT,
                          .pull_up = r->flags & GPIOHANDLE_REQUEST_BIAS_PULL_UP,
                          .values = bits_of(r->default_values, GPIOHANDLES_MAX)};
}

static struct claim event_claim(const struct gpioevent_request *r)
{
    return (struct claim){&r->lineoffset, 1, r->consumer_label, .wants_edges = true,
                          .pull_up = r->handleflags & GPIOHANDLE_REQUEST_BIAS_PULL_UP};
}

static struct claim line_claim(const struct gpio_v2_line_request *r)
{
    uint64_t flags = r->config.flags, values = 0;

    for (unsigned i = 0; i < r->config.num_attrs; i++) {
        const struct gpio_v2_line_config_attribute *extra = &r->config.attrs[i];

        if (extra->attr.id == GPIO_V2_LINE_ATTR_ID_FLAGS)
            flags |= extra->attr.flags;
        else if (extra->attr.id == GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES)
            values |= extra->attr.values & extra->mask;
    }
    return (struct claim){r->offsets,
                          r->num_lines,
                          r->consumer,
                          .is_output = flags & GPIO_V2_LINE_FLAG_OUTPUT,
                          .pull_up = flags & GPIO_V2_LINE_FLAG_BIAS_PULL_UP,
                          .wants_edges = flags & GPIO_V2_LINE_FLAG_EDGE_RISING,
                          .second_abi = true,
                          .values = values};
}

static const char *label_of(const struct board *board, const struct device *chip)
{
    if (board->allwinner_main >= 0)
        return chip->number == board->allwinner_main ? "1c20800.pinctrl" : "1f02c00.pinctrl";
    return chip->number ? "expander" : "pinctrl-board";
}

static int describe_chip(const struct board *board, const struct device *chip,
                         struct gpiochip_info *info)
{
    snprintf(info->name, sizeof info->name, "gpiochip%d", chip->number);
    snprintf(info->label, sizeof info->label, "%s", label_of(board, chip));
    info->lines = CHIP_LINES;
    return 0;
}

static int describe_line(const struct board *board, const struct device *chip, unsigned offset,
                         char *name, char *consumer)
{
    int line = line_at(chip, offset);

    if (offset >= CHIP_LINES)
        return -EINVAL;
    snprintf(name, GPIO_MAX_NAME_SIZE, "GPIO%d", line);
    if (line == 0) /* Not every line has a name. */
        name[0] = '\0';
    snprintf(consumer, GPIO_MAX_NAME_SIZE, "%s", holder_of(board, line));
    return 0;
}

static long chip_ioctl(struct board *board, struct device *chip, unsigned call, void *argument)
{
    union {
        struct gpiochip_info chip;
        struct gpioline_info info;
        struct gpio_v2_line_info info2;
        struct gpiohandle_request handle;
        struct gpioevent_request event;
        struct gpio_v2_line_request line;
    } *as = argument;

    switch (call) {
    case GPIO_GET_CHIPINFO_IOCTL:
        return describe_chip(board, chip, &as->chip);
    case GPIO_GET_LINEINFO_IOCTL:
        return describe_line(board, chip, as->info.line_offset, as->info.name, as->info.consumer);
    case GPIO_V2_GET_LINEINFO_IOCTL:
        return describe_line(board, chip, as->info2.offset, as->info2.name, as->info2.consumer);
    case GPIO_GET_LINEHANDLE_IOCTL:
        return grant(board, chip, handle_claim(&as->handle), &as->handle.fd);
    case GPIO_GET_LINEEVENT_IOCTL:
        return grant(board, chip, event_claim(&as->event), &as->event.fd);
    case GPIO_V2_GET_LINE_IOCTL:
        return grant(board, chip, line_claim(&as->line), &as->line.fd);
    default:
        return -EINVAL;
    }
}

const struct device_ops gpio_device = {.ioctl = chip_ioctl};
