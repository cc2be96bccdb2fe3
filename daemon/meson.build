libevent = dependency('libevent_core')
libsystemd = dependency('libsystemd')
threads = dependency('threads')

log_library = static_library('log', 'log.c', 'why.c', dependencies: proto)
log = declare_dependency(link_with: log_library, dependencies: proto)

loop_needs = [log, libevent, threads]
loop_library = static_library('loop', 'loop.c', 'thread.c', dependencies: loop_needs)
loop = declare_dependency(link_with: loop_library, dependencies: loop_needs)

subdir('bus')
subdir('panel')
subdir('render')
subdir('scene')
subdir('status')
subdir('config')
subdir('server')

builtin_pages = custom_target(
  input: pages,
  output: 'builtin_pages.c',
  command: [find_program('make_pages.py'), '@OUTPUT@', '@INPUT@'],
)

# All but main, so that tests and fuzzers can link it.
daemon_needs = [config, panel, status]
daemon_library = static_library(
  'daemon',
  builtin_pages,
  server_sources,
  'button.c',
  'display.c',
  'keeper.c',
  'pages.c',
  'probe.c',
  'service.c',
  'state.c',
  dependencies: daemon_needs,
)
daemon = declare_dependency(link_with: daemon_library, dependencies: daemon_needs)

oledd = executable('oledd', 'main.c', dependencies: daemon, install: true, install_dir: get_option('sbindir'))
