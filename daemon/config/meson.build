config_library = static_library(
  'config',
  'config.c',
  'ini.c',
  'kinds.c',
  'named.c',
  'resolve.c',
  'settings.c',
  dependencies: [driver, scene],
)
config = declare_dependency(link_with: config_library, dependencies: [driver, scene])
