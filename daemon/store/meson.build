daemon_sources += files(
  'keeper.c',
  'replace.c',
  'scribe.c',
  'state.c',
  'statedir.c',
)
