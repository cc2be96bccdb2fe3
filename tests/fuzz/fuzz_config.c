/* A configuration file in any encoding. */
#include "tests/fuzz/fuzz.h"

#include <stdlib.h>

#include "daemon/config/config.h"
#include "proto/base/decode.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct buffer decoded = {0}, printed = {0};
    struct why why = {""};

    decode_text(data, size, &decoded);

    char *text = buffer_take(&decoded);
    struct config *config = config_parse(text, "/fuzz.conf", &why);
    if (config) {
        config_print(config, &printed);
        require(config_same_panel(config, config));
    } else {
        require(starts_with(why.text, "/fuzz.conf:"));
    }
    config_free(config);
    buffer_free(&printed);
    free(text);
    return 0;
}
