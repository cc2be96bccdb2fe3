values_library = static_library(
  'values',
  'format.c',
  'values.c',
  dependencies: [daemon_base, libm],
)
values = declare_dependency(link_with: values_library, dependencies: [daemon_base, libm])
