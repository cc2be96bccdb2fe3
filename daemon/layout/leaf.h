/* For flex.c: the items that hold no others. */
#pragma once

#include "daemon/layout/flex.h"

/* Whether it takes all the width, or height, that it is offered. */
bool leaf_stretches(const struct node *node, bool across);

/* Sets `size` and `least`. */
void leaf_measure(struct flex *flex, struct node *node, int width);

int leaf_place(struct flex *flex, struct node *node, struct box box, int sheet);
