daemon_sources += files(
  'keeper.c',
  'record.c',
  'replace.c',
  'restorer.c',
  'saver.c',
  'scribe.c',
  'snapshot.c',
  'statedir.c',
)
