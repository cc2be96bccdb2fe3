/* A configuration file in any encoding. */
#include "tests/fuzz/fuzz.h"

#include <stdlib.h>

#include "daemon/config/config.h"
#include "daemon/config/outcome.h"
#include "proto/base/decode.h"

/* The part after the first form feed stands for what the file or command gives. */
static void read_as_source(const struct source_setting *source, const uint8_t *data, size_t size)
{
    static struct outcome outcome;
    const uint8_t *feed = memchr(data, '\f', size), *start = feed ? feed + 1 : data;
    struct buffer bytes = {0};

    buffer_add(&bytes, start, data + size - start);
    outcome_read(&outcome, &bytes, source);

    cJSON *members = cJSON_Parse(outcome.members);
    require(cJSON_IsObject(members) || !*outcome.members);
    cJSON_Delete(members);
    buffer_free(&bytes);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct buffer decoded = {0}, printed = {0};
    struct why why = {""};

    const uint8_t *feed = memchr(data, '\f', size);
    decode_text(data, feed ? (size_t)(feed - data) : size, &decoded);

    char *text = buffer_take(&decoded);
    struct config *config = config_parse(text, "/fuzz.conf", &why);
    if (config) {
        config_print(config, &printed);
        require(config_same_panel(config, config));
        for (size_t i = 0; i < config->doubts.count; i++)
            require(starts_with(config->doubts.at[i].text, "/fuzz.conf:"));
        for (size_t i = 0; i < config->sources.count; i++)
            read_as_source(&config->sources.at[i], data, size);
    } else {
        require(starts_with(why.text, "/fuzz.conf:"));
    }
    config_free(config);
    buffer_free(&printed);
    free(text);
    return 0;
}
