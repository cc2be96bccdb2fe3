config_library = static_library(
  'config',
  'alerts.c',
  'buttons.c',
  'config.c',
  'derive.c',
  'files.c',
  'ini.c',
  'kinds.c',
  'named.c',
  'outcome.c',
  'phrase.c',
  'products.c',
  'settings.c',
  'source_settings.c',
  'status_kinds.c',
  custom_target(
    input: products,
    output: 'builtin_products.c',
    command: [find_program('make_products.py'), '@OUTPUT@', '@INPUT@'],
  ),
  dependencies: [metrics, panel, scene],
)
config = declare_dependency(link_with: config_library, dependencies: [metrics, panel, scene])
