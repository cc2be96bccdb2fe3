daemon_sources += files(
  'keeper.c',
  'state.c',
)
