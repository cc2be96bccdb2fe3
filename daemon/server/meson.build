server_sources = files(
  'arrays.c',
  'commands.c',
  'connection.c',
  'exchange.c',
  'fields.c',
  'inbox.c',
  'item_json.c',
  'listener.c',
  'refusal.c',
  'reports.c',
  'request.c',
  'server.c',
)
