daemon_sources += files(
  'display.c',
)
