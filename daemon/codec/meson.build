daemon_sources += files(
  'arrays.c',
  'fields.c',
  'item_json.c',
  'page_json.c',
  'refusal.c',
  'request.c',
)
