#pragma once

#include <stddef.h>
#include <stdint.h>

/* The CRC-32 of PNG and zip. */
uint32_t crc_of(const void *bytes, size_t length);
