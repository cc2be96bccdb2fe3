proto_library = static_library(
  'proto',
  'alloc.c',
  'base64.c',
  'buffer.c',
  'decode.c',
  'duration.c',
  'file.c',
  'json.c',
  'plain.c',
  'protocol.c',
  'suggest.c',
  'utf8.c',
  include_directories: root,
  dependencies: cjson,
)
proto = declare_dependency(link_with: proto_library, include_directories: root, dependencies: cjson)

install_data('request.schema.json', install_dir: get_option('datadir') / 'oledd')
