daemon_sources += files(
  'commands.c',
  'connection.c',
  'exchange.c',
  'inbox.c',
  'listener.c',
  'reports.c',
  'server.c',
  'table.c',
)
