/* The kinds of field that hold many numbers or bits. */
#pragma once

#include "daemon/state/codec/fields.h"

/* Each is of a struct array. field_sample is one number, kept as a list of one. */
extern const struct field_kind field_points, field_samples, field_sample;

/* Of a bitmap item, whose size has been read. */
extern const struct field_kind field_bits, field_frames;
