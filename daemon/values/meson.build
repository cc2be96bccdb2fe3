values_library = static_library(
  'values',
  'condition.c',
  'condition_text.c',
  'expression.c',
  'facts.c',
  'format.c',
  'format_units.c',
  'icon_names.c',
  'timestamp.c',
  'trends.c',
  'values.c',
  'wall_clock.c',
  dependencies: [daemon_base, libm],
)
values = declare_dependency(link_with: values_library, dependencies: [daemon_base, libm])
