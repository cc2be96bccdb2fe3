utf8proc = dependency('libutf8proc')
fribidi = dependency('fribidi', include_type: 'system')
qrencode = dependency('libqrencode', required: get_option('qrencode'))
freetype = dependency('freetype2', required: get_option('freetype'), include_type: 'system')

fontdir = get_option('fontdir')
foreach known : ['/usr/share/fonts/X11/misc', '/usr/share/X11/fonts/misc', '/usr/share/fonts/misc']
  if fontdir == '' and fs.is_file(known / '6x10.pcf.gz')
    fontdir = known
  endif
endforeach
if fontdir == ''
  error('The misc-fixed fonts were not found: install xfonts-base, or set -Dfontdir')
endif
foreach dpi : ['75dpi', '100dpi']
  if not fs.is_dir(fontdir / '..' / dpi)
    error('There is no folder @0@ beside @1@: install xfonts-@0@'.format(dpi, fontdir))
  endif
endforeach

builtin_fonts = custom_target(
  output: 'builtin_fonts.c',
  command: [find_program('make_fonts.py'), fontdir, '@OUTPUT@'],
)

loaded_later = [
  freetype.partial_dependency(compile_args: true),
  fribidi.partial_dependency(compile_args: true),
]
render_library = static_library(
  'render',
  builtin_fonts,
  'bidi.c',
  freetype.found() ? 'face.c' : 'face_none.c',
  'fit.c',
  'font.c',
  'gauge.c',
  'graph_range.c',
  'icons.c',
  'item.c',
  'line.c',
  'marquee.c',
  'meter.c',
  'prepare.c',
  qrencode.found() ? 'qr.c' : 'qr_none.c',
  'render.c',
  'shapes.c',
  'table.c',
  'text.c',
  dependencies: [values, utf8proc, qrencode, libdl, loaded_later],
)
render = declare_dependency(link_with: render_library, dependencies: values)
