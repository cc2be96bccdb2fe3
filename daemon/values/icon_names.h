/* What the icons are called. render/icons.c has their pixels. */
#pragma once

/* In a text, the character ICON_CODE + index means an icon. Unicode leaves these codes for private
 * use. */
enum { ICON_CODE = 0x10FF00 };

extern const char *const icon_names[]; /* Up to a NULL. */

int icon_count(void);

/* The index of the icon that a value names or describes, such as "wifi" or "Light rain", or -1. */
int icon_for_text(const char *text);
