/* What the daemon's fuzzers share. */
#pragma once

#include <stdint.h>

#include "daemon/scene/director.h"
#include "daemon/state/record.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#define require(condition) ((condition) ? (void)0 : __builtin_trap())

/* With a NUL after it, and no slack to hide an overrun. The caller frees it. */
char *fuzz_copy(const uint8_t *data, size_t size);

/* An empty scene, for the caller to scene_clear. */
struct scene fuzz_scene(void);

/* Reads a state file, and says whether all of it could be used. */
bool fuzz_restore(struct director *director, const struct moment *moment, char *text, size_t size);

/* Draws each screen, and requires that the scene is saved and restored without loss. */
void fuzz_exercise(struct scene *scene, usec_t now);
