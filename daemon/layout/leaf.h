/* Measuring and placing the nodes that have no children. */
#pragma once

#include "daemon/layout/node.h"

/* Whether it takes all the width, or height, that it is offered. */
bool leaf_stretches(const struct node *node, bool across);

/* Sets `size` and `min_height`. */
void leaf_measure(struct render *render, struct node *node, int width);

int leaf_place(struct pieces *pieces, struct node *node, struct box box, int sheet);
