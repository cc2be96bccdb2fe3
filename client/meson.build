image_sources = files(
  'image/bmp.c',
  'image/convert.c',
  'image/dither.c',
  'image/encode.c',
  'image/exif.c',
  'image/foreign.c',
  'image/image.c',
  'image/ink.c',
  'image/library.c',
  'image/pnm.c',
  'image/stage.c',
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
  image_args += '-DHAVE_@0@=@1@'.format(name.to_upper(), library.found().to_int())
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

pairs_source = files('pairs.c')

oledctl = executable(
  'oledctl',
  pairs_source,
  'amount.c',
  'client.c',
  'complain.c',
  'complete.c',
  'connection.c',
  'follow.c',
  'heat/heat.c',
  'heat/png.c',
  'heat/text.c',
  'help.c',
  'input.c',
  'ledger.c',
  'lines.c',
  'main.c',
  'message.c',
  'options.c',
  'output.c',
  'page.c',
  'picture.c',
  'relay.c',
  'signals.c',
  'simulator.c',
  'verbs.c',
  'verbs/ask.c',
  'verbs/control.c',
  'verbs/image.c',
  'verbs/log.c',
  'verbs/page.c',
  'verbs/preview.c',
  'verbs/progress.c',
  'verbs/report.c',
  'verbs/send.c',
  'verbs/set.c',
  'verbs/test.c',
  'verbs/text.c',
  'verbs/view.c',
  'verbs/wear.c',
  'viewer.c',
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
