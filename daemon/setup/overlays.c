#include "daemon/setup/overlays.h"

#include <glob.h>
#include <stdlib.h>

#include "proto/base/alloc.h"
#include "proto/base/file.h"

#define BLANKS " \t\r"

enum { BOOT_FILE_MOST = 1 << 16 };

/* Where a system keeps its overlays, and how it turns a name into a file's name. */
struct overlay_rules {
    const char *files;      /* A shell pattern. */
    const char *prefixes;   /* Words. A file is PREFIX-NAME.dtbo. */
    bool takes_whole_names; /* Or else NAME.dtbo. */
};

/* The file's text after a newline, so that every line starts after one. For the caller to free. */
static char *read_boot_file(const char *path)
{
    struct buffer text = {0};

    buffer_add_text(&text, "\n");
    file_read_text(path, BOOT_FILE_MOST, &text);
    return buffer_take(&text);
}

/* The rest of the last line that starts with `start`, for the caller to free. */
static char *last_value(const char *text, const char *start)
{
    const char *value = "";

    while ((text = strstr(text, start)))
        value = text += strlen(start);
    return xstrndup(value, strcspn(value, "\r\n"));
}

/* The part after the first prefix that fits. NULL if the system would not load this file. */
static const char *name_of(const char *file, const struct overlay_rules *rules)
{
    for (const char *prefix = rules->prefixes; *(prefix += strspn(prefix, BLANKS));) {
        size_t length = strcspn(prefix, BLANKS);

        if (strncmp(file, prefix, length) == 0 && file[length] == '-')
            return file + length + 1;
        prefix += length;
    }
    return rules->takes_whole_names ? file : NULL;
}

static void add_once(struct buffer *list, const char *name)
{
    char *padded_list = xasprintf(", %s,", buffer_text(list)), *padded = xasprintf(", %s,", name);

    if (!strstr(padded_list, padded))
        buffer_add_listed(list, name);
    free(padded);
    free(padded_list);
}

static void list_with_word(const struct overlay_rules *rules, const char *word, struct buffer *list)
{
    glob_t found = {0};

    glob(rules->files, GLOB_BRACE, NULL, &found);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        char *file = basename(found.gl_pathv[i]);

        *strstr(file, ".dtbo") = '\0';

        const char *name = name_of(file, rules);
        if (name && strstr(name, word))
            add_once(list, name);
    }
    globfree(&found);
}

/* Most overlays with "spi" but not "spidev" in their names are for a flash chip or a display. */
static void list_for_bus(const struct overlay_rules *rules, enum wire wire, struct buffer *list)
{
    list_with_word(rules, wire == WIRE_I2C ? "i2c" : "spidev", list);
    if (wire == WIRE_SPI && !list->length)
        list_with_word(rules, "spi", list);
}

void overlays_list_for_env(const char *env_file, enum wire wire, struct buffer *list)
{
    char *env = read_boot_file(env_file), *script = read_boot_file("/boot/boot.cmd");
    char *prefixes = last_value(env, "\noverlay_prefix=");
    char *vendor = last_value(env, "\noverlay_path=");
    char *files = xasprintf("/boot/dtb/{,%s/}overlay/*.dtbo", *vendor ? vendor : "*");
    struct overlay_rules rules = {files, prefixes, strstr(script, "overlay/${overlay_file}.dtbo")};

    list_for_bus(&rules, wire, list);
    free(files);
    free(vendor);
    free(prefixes);
    free(script);
    free(env);
}

void overlays_list_for_rsetup(enum wire wire, struct buffer *list)
{
    list_for_bus(&(struct overlay_rules){"/boot/dtbo/*.dtbo{,.disabled}", "", true}, wire, list);
}
