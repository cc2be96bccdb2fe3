config_library = static_library(
  'config',
  'buttons.c',
  'config.c',
  'files.c',
  'ini.c',
  'kinds.c',
  'named.c',
  'phrase.c',
  'products.c',
  'resolve.c',
  'settings.c',
  'sources.c',
  custom_target(
    input: products,
    output: 'builtin_products.c',
    command: [find_program('make_products.py'), '@OUTPUT@', '@INPUT@'],
  ),
  dependencies: [driver, scene],
)
config = declare_dependency(link_with: config_library, dependencies: [driver, scene])
