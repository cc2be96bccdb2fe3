/* Decides whether the device at an I2C address is a panel, and writes only where that is safe.
 *
 * A PCF8574A relay board has the same addresses. It reads as the levels of its pins, and any byte
 * that is written sets them: the control byte 00 switches every relay on. oledd-setup(8) lists what
 * reading cannot tell apart. */
#pragma once

#include "daemon/base/why.h"
#include "daemon/panel/modules.h"

#define USUAL_MODEL "ssd1306-128x64"

struct answer {
    int address;
    int status;       /* As from i2c_ask_status, with `why`. If doubtful, the byte that was read. */
    bool is_doubtful; /* It may be no panel, so only the user can allow a write. */
    bool is_in_use;   /* Another oledd has it, as `why` says. */
    struct why why;
    struct guess guess;
};

struct answer identify(const char *device, int address);

/* For a device that is about to be driven. It writes the control byte to get the real status. If a
 * relay board only looked like a panel, it restores the pins and makes the answer doubtful. */
void identify_by_writing(const char *device, struct answer *answer);

static inline const char *answer_model(const struct answer *answer)
{
    return answer->guess.model ? answer->guess.model : USUAL_MODEL;
}
