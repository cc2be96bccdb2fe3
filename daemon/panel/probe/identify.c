#include "daemon/panel/probe/identify.h"

#include <errno.h>

#include "daemon/panel/bus/device.h"
#include "daemon/panel/bus/i2c.h"

enum {
    SAMPLE_SIZE = 128,     /* One row of a panel's RAM. */
    MOVING_INPUTS_MAX = 2, /* While it is read, a knob may change this many pins of an expander. */
};

/* Bit 6 says that the display is off, and bit 7 is clear when the chip is idle. */
static bool is_status_byte(int byte)
{
    bool is_solomon = (byte & 0xB8) == 0, is_sh1106 = (byte & 0x87) == 0;

    return is_solomon || is_sh1106 || (byte & 0xBF) == 0x16; /* The last is the CH1116. */
}

static bool is_in_use(const char *device, int address, struct why *why)
{
    struct device_lock lock = {0};
    bool is_busy = device_lock(&lock, device, address, why) == -EBUSY;

    device_unlock(&lock);
    return is_busy;
}

static void set_status(struct answer *answer, int status)
{
    answer->status = status;
    answer->guess = status >= 0 && status != I2C_MUTE ? module_guess(status) : (struct guess){0};
}

struct answer identify(const char *device, int address)
{
    struct answer answer = {address};
    uint8_t bytes[SAMPLE_SIZE], always_high = 0xFF, ever_high = 0;

    /* Reading RAM would move the column pointer of a panel that is being drawn on. */
    answer.is_in_use = is_in_use(device, address, &answer.why);

    size_t count = answer.is_in_use ? 0 : i2c_read_only(device, address, bytes, sizeof bytes);
    for (size_t i = 0; i < count; i++) {
        always_high &= bytes[i];
        ever_high |= bytes[i];
    }

    /* A panel that was left in data mode reads as its picture, until it gets a control byte. */
    bool is_picture = count && __builtin_popcount(always_high ^ ever_high) > MOVING_INPUTS_MAX;
    if (count && always_high && !is_picture) {
        set_status(&answer, bytes[0]);
        answer.is_doubtful = !is_status_byte(bytes[0]);
        return answer;
    }

    /* An expander can always be read, and 00 changes nothing on one whose pins are all low. */
    set_status(&answer, i2c_ask_status(device, address, &answer.why));
    answer.is_doubtful = answer.status == 0 && !is_picture && !answer.is_in_use;
    return answer;
}

void identify_by_writing(const char *device, struct answer *answer)
{
    int status = i2c_ask_status(device, answer->address, &answer->why);

    if (status == 0 && !answer->is_doubtful && answer->status > 0 && answer->status != I2C_MUTE) {
        i2c_write_byte(device, answer->address, answer->status);
        answer->is_doubtful = true;
    } else if (status >= 0) {
        set_status(answer, status);
    }
}
