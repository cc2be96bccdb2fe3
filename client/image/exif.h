/* The EXIF orientation, which says how the camera was held. */
#pragma once

#include "client/image/image.h"

/* Reads a JPEG's APP1 segment or a PNG's eXIf chunk. False if it gives no valid orientation. */
bool exif_orientation(const uint8_t *exif, size_t length, struct orientation *orientation);
