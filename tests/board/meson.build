# No sanitizers: Python loads these too.
unsanitized = cc.get_supported_arguments('-fno-sanitize=all')
board_options = {
  'include_directories': root,
  'dependencies': [threads, libdl],
  'c_args': unsanitized,
  'link_args': unsanitized,
}

shared_module('control', 'board.c', 'control.c', model_sources, kwargs: board_options)
shared_module('preload', 'board.c', 'gpio.c', 'i2c.c', 'preload.c', 'spi.c', model_sources, kwargs: board_options)
