# The driver is apart from the thread, so that tests can link it with a port of their own.
driver_library = static_library(
  'driver',
  'driver.c',
  'frame.c',
  'link.c',
  'modules.c',
  'plan.c',
  'refresh.c',
  'registers.c',
  'wear.c',
  dependencies: [log, threads],
)
driver = declare_dependency(link_with: driver_library, dependencies: [log, threads])

panel_library = static_library('panel', 'panel.c', dependencies: [driver, bus, loop])
panel = declare_dependency(link_with: panel_library, dependencies: [driver, bus, loop])
