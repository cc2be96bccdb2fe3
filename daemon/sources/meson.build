daemon_sources += files(
  'outcome.c',
  'peek.c',
  'sources.c',
)
