project(
  'oledd',
  'c',
  version: '1.1.0',
  license: 'MIT',
  meson_version: '>= 0.61',
  default_options: ['c_std=c11', 'warning_level=2', 'buildtype=debugoptimized', 'b_ndebug=false'],
)

fs = import('fs')
cc = meson.get_compiler('c')
add_project_arguments(
  '-D_GNU_SOURCE',
  '-DOLEDD_VERSION="@0@"'.format(meson.project_version()),
  cc.get_supported_arguments(
    '-Wformat=2',
    '-Wmissing-prototypes',
    '-Wshadow',
    '-Wstrict-prototypes',
    '-Wundef',
    '-Wvla',
    '-Wwrite-strings',
    '-Wno-format-truncation',
    '-Wno-missing-field-initializers',
  ),
  language: 'c',
)

root = include_directories('.')
cjson = dependency('libcjson', include_type: 'system')
libm = cc.find_library('m', required: false)
libdl = cc.find_library('dl', required: false)

subdir('conf')
subdir('proto')
subdir('daemon')
subdir('client')
subdir('docs')
if get_option('systemd')
  subdir('systemd')
endif
if not get_option('tests').disabled()
  subdir('tests')
endif
