base_library = static_library(
  'base',
  'alloc.c',
  'buffer.c',
  'charset.c',
  'crc.c',
  'decode.c',
  'duration.c',
  'file.c',
  'number.c',
  'plain.c',
  'pool.c',
  'suggest.c',
  'utf8.c',
  include_directories: root,
)
base = declare_dependency(link_with: base_library, include_directories: root)
