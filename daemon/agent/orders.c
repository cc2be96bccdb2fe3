#include "daemon/agent/orders.h"

#include "daemon/agent/trust.h"
#include "daemon/config/files.h"

static int take(void *context, const char *section, const char *key, char *value, const char *place,
                struct why *why)
{
    struct orders *orders = context;

    if (key && streq(section, "values"))
        return source_settings_set(&orders->sources, key, value, "", why);
    if (key && streq(section, "buttons"))
        return button_settings_set(&orders->buttons, key, value, place, why);
    return 0;
}

int orders_load(struct orders *orders, const char *path, bool optional, struct why *why)
{
    struct config_reader reader = {take, orders, trust_path};

    *orders = (struct orders){0};
    if (config_read_files(&reader, path, optional, why) == 0)
        return 0;
    orders_free(orders);
    return -1;
}

void orders_free(struct orders *orders)
{
    source_settings_free(&orders->sources);
    button_settings_free(&orders->buttons);
}
