daemon_sources += files(
  'machine.c',
  'probe.c',
  'reserved.c',
  'survey.c',
)
