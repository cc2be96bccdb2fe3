config_library = static_library(
  'config',
  'alerts.c',
  'buttons.c',
  'config.c',
  'files.c',
  'ini.c',
  'kinds.c',
  'named.c',
  'phrase.c',
  'products.c',
  'resolve.c',
  'review.c',
  'settings.c',
  'sources.c',
  'status_kinds.c',
  custom_target(
    input: products,
    output: 'builtin_products.c',
    command: [find_program('make_products.py'), '@OUTPUT@', '@INPUT@'],
  ),
  dependencies: [driver, scene, status],
)
config = declare_dependency(link_with: config_library, dependencies: [driver, scene, status])
