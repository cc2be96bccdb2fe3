subdir('base')

# The tests' simulated board builds it again, without sanitizers.
model_sources = files('model/model.c')

proto_library = static_library(
  'proto',
  'base64.c',
  'canvas.c',
  'card.c',
  'flatten.c',
  'json.c',
  'locate.c',
  'picture_text.c',
  'protocol.c',
  'size.c',
  'terminal.c',
  'value_rules.c',
  dependencies: [base, cjson],
)
proto = declare_dependency(link_with: proto_library, dependencies: [base, cjson])

install_data('request.schema.json', install_dir: get_option('datadir') / 'oledd')
