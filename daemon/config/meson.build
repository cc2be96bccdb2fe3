config_library = static_library(
  'config',
  'buttons.c',
  'config.c',
  'files.c',
  'ini.c',
  'kinds.c',
  'named.c',
  'phrase.c',
  'resolve.c',
  'settings.c',
  'sources.c',
  dependencies: [driver, scene],
)
config = declare_dependency(link_with: config_library, dependencies: [driver, scene])
