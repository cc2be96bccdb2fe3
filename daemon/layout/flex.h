/* Rows and columns: measuring a tree of nodes, and turning it into pieces with places. */
#pragma once

#include "daemon/layout/node.h"

/* The size that the node would like within that width. */
struct node_size flex_measure(struct render *render, struct node *node, int width);

/* Adds its pieces, from `sheet` on. Returns how many sheets they take. */
int flex_place(struct pieces *pieces, struct node *node, struct box box, int sheet);
