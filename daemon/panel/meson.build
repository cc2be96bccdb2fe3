libgpiod = dependency('libgpiod', version: '>= 1.6')

# The driver is apart from the rest, so that tests can link it with a port of their own.
driver_library = static_library(
  'driver',
  'chip_link.c',
  'driver.c',
  'frame.c',
  'modules.c',
  'plan.c',
  'refresh.c',
  'registers.c',
  'wear.c',
  dependencies: daemon_base,
)
driver = declare_dependency(link_with: driver_library, dependencies: daemon_base)

panel_library = static_library(
  'panel',
  model_sources,
  'panel.c',
  'bus/adapter.c',
  'bus/device.c',
  'bus/gpio.c',
  'bus/i2c.c',
  'bus/parallel.c',
  'bus/port.c',
  'bus/sim.c',
  'bus/spi.c',
  'probe/identify.c',
  'probe/machine.c',
  'probe/probe.c',
  'probe/reserved.c',
  'probe/scan.c',
  libgpiod.version().version_compare('>= 2') ? 'bus/gpiolib_v2.c' : 'bus/gpiolib_v1.c',
  dependencies: [driver, libgpiod],
)
panel = declare_dependency(link_with: panel_library, dependencies: driver)
