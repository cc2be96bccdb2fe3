image_sources = files(
  'image/bmp.c',
  'image/compositor.c',
  'image/convert.c',
  'image/dither.c',
  'image/encode.c',
  'image/exif.c',
  'image/image.c',
  'image/pnm.c',
  'image/transparency.c',
  'image/unsupported.c',
  'image/xbm.c',
)
image_args = []
image_needs = [proto, libdl]

# Only the headers are used: each library is loaded when a file of its kind comes.
image_libraries = {
  'png': dependency('libpng16', include_type: 'system', required: get_option('png')),
  'jpeg': dependency('libjpeg', include_type: 'system', required: get_option('jpeg')),
  'gif': cc.find_library('gif', has_headers: 'gif_lib.h', required: get_option('gif')),
}
foreach name, library : image_libraries
  image_args += '-D@0@_READER=@1@'.format(name.to_upper(), library.found() ? name + '_read' : 'NULL')
  if library.found()
    image_sources += files('image' / name + '.c')
    image_needs += library.partial_dependency(compile_args: true, includes: true)
  endif
endforeach
if image_libraries['png'].found()
  image_sources += files('image/apng.c')
endif

images = declare_dependency(
  link_with: static_library('images', image_sources, c_args: image_args, dependencies: image_needs),
  dependencies: [proto, libdl],
)

pairs_source = files('pipe/pair_line.c', 'pipe/pairs.c')

oledctl = executable(
  'oledctl',
  pairs_source,
  'main.c',
  'cli/amount.c',
  'cli/input.c',
  'cli/options.c',
  'cli/output.c',
  'completion/complete.c',
  'pipe/forward.c',
  'pipe/line_queue.c',
  'pipe/value_queue.c',
  'session/client.c',
  'session/message.c',
  'session/simulator.c',
  'session/socket.c',
  'verbs/verb_control.c',
  'verbs/verb_help.c',
  'verbs/verb_image.c',
  'verbs/verb_log.c',
  'verbs/verb_page.c',
  'verbs/verb_preview.c',
  'verbs/verb_progress.c',
  'verbs/verb_report.c',
  'verbs/verb_send.c',
  'verbs/verb_set.c',
  'verbs/verb_status.c',
  'verbs/verb_test.c',
  'verbs/verb_text.c',
  'verbs/verb_view.c',
  'verbs/verb_wear.c',
  'verbs/verbs.c',
  'view/heat_map.c',
  'view/heat_map_png.c',
  'view/heat_map_text.c',
  'view/interrupts.c',
  'view/viewer.c',
  c_args: '-DOLEDD_PATH="@0@"'.format(get_option('prefix') / get_option('sbindir') / 'oledd'),
  dependencies: images,
  install: true,
)

datadir = get_option('datadir')
install_data(
  'completion/oledctl.bash',
  rename: 'oledctl',
  install_dir: datadir / 'bash-completion/completions',
)
install_data('completion/oledctl.fish', install_dir: datadir / 'fish/vendor_completions.d')
install_data('completion/_oledctl', install_dir: datadir / get_option('zshdir'))
