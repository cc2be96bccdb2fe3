libgpiod = dependency('libgpiod', version: '>= 1.6')

bus_library = static_library(
  'bus',
  model_sources,
  'adapter.c',
  'gpio.c',
  libgpiod.version().version_compare('>= 2') ? 'gpiolib_v2.c' : 'gpiolib_v1.c',
  'i2c.c',
  'node.c',
  'parallel.c',
  'port.c',
  'sim.c',
  'spi.c',
  dependencies: [log, libgpiod],
)
bus = declare_dependency(link_with: bus_library, dependencies: log)
