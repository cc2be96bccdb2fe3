state_library = static_library(
  'state',
  'autosave.c',
  'record.c',
  'restorer.c',
  'snapshot.c',
  'state_dir.c',
  'state_files.c',
  'wear_file.c',
  'wear_store.c',
  'codec/arrays.c',
  'codec/fields.c',
  'codec/item_json.c',
  'codec/page_json.c',
  'codec/refusal.c',
  'codec/request.c',
  dependencies: config,
)
state = declare_dependency(link_with: state_library, dependencies: config)
