daemon_sources += files(
  'pages.c',
  'splash.c',
)
daemon_sources += custom_target(
  input: pages,
  output: 'builtin_pages.c',
  command: [find_program('make_pages.py'), '@OUTPUT@', '@INPUT@'],
)
