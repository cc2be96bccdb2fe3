#pragma once

/* Makes text ready for layout: cleaned as by plain_clean, without invisible characters, and with
 * accents composed. The caller frees the result. */
char *text_prepare(const char *text);
