#pragma once

/* Makes text ready for layout: cleaned as by plain_clean, without invisible characters, with
 * accents composed and Arabic joined. The caller frees the result. */
char *text_prepare(const char *text);
