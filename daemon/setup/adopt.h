/* Fits the proposal to a panel, and changes no more of the owner's settings than that takes. */
#pragma once

#include "daemon/config/products.h"
#include "daemon/panel/probe/survey.h"
#include "daemon/setup/session.h"

/* As hardware.md wires a bare module. */
#define SPI_MODULE_DC "GPIO24"
#define SPI_MODULE_RESET "GPIO25"

/* The product that the device tree names, or NULL. */
const struct product *product_recognise(void);

void adopt_product(struct session *session, const struct product *product);
void adopt_spi_module(struct session *session);

/* A model that is set stays, unless the chip's answer rules it out. */
void adopt_answer(struct session *session, const struct adapter *adapter,
                  const struct answer *answer);

/* What --set says prevails over all of these. False if one has the wrong form. */
bool adopt_overrides(struct proposal *proposal, const struct options *options);
