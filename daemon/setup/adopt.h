/* Fits the proposal to a panel, and changes as few of the user's settings as it can. */
#pragma once

#include "daemon/config/products.h"
#include "daemon/panel/probe/scan.h"
#include "daemon/setup/session.h"

/* The wiring that hardware.md shows for a bare module. */
#define SPI_MODULE_DC "GPIO24"
#define SPI_MODULE_RESET "GPIO25"

/* The product that the device tree names, or NULL. */
const struct product *product_recognise(void);

/* Drops every guess, so that only the changes of --set are left. */
void adopt_nothing(struct session *session);

/* A product has its own GPIO lines, so those of the file go, unless it has that product already. */
void adopt_product(struct session *session, const struct product *product);
void adopt_spi_module(struct session *session);

/* A model that is set stays, unless the chip's answer rules it out. Then the old panel's GPIO lines
 * go too, and so does its product, unless that `is_recognised`. */
void adopt_model(struct session *session, const struct answer *answer, bool is_recognised);
void adopt_place(struct session *session, const struct adapter *adapter, int address);

/* Adds the changes of --set, which override all of these. False if one has the wrong form. */
bool adopt_overrides(struct proposal *proposal, const struct options *options);
