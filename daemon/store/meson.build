daemon_sources += files(
  'keeper.c',
  'scribe.c',
  'state.c',
  'statedir.c',
)
