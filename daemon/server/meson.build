daemon_sources += files(
  'ask.c',
  'commands.c',
  'connection.c',
  'exchange.c',
  'inbox.c',
  'listener.c',
  'reports.c',
  'server.c',
  'table.c',
  'wear.c',
)
daemon_sources += files('../store/wear_file.c', '../store/wear_store.c')
