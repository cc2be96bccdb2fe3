daemon_sources += files(
  'button.c',
)
