libevent = dependency('libevent_core')
libsystemd = dependency('libsystemd')
threads = dependency('threads')

# Each of these is a library that unit tests can link by itself.
subdir('base')
subdir('model')
subdir('bus')
subdir('panel')
subdir('render')
subdir('facts')
subdir('layout')
subdir('scene')
subdir('status')
subdir('config')

# These make one more: all but main, so that tests and fuzzers can link it.
daemon_sources = files('options.c', 'preview.c', 'service.c')
subdir('codec')
subdir('display')
subdir('input')
subdir('pages')
subdir('probe')
subdir('server')
subdir('sources')
subdir('store')

daemon_needs = [config, panel, status]
daemon_library = static_library('daemon', daemon_sources, dependencies: daemon_needs)
daemon = declare_dependency(link_with: daemon_library, dependencies: daemon_needs)

oledd = executable('oledd', 'main.c', dependencies: daemon, install: true, install_dir: get_option('sbindir'))

# Not in the library: the service has no code that runs a command.
subdir('setup')
executable('oledd-setup', setup_sources, dependencies: [daemon, libsystemd], install: true, install_dir: get_option('sbindir'))

subdir('agent')
executable('oledd-agent', agent_sources, dependencies: daemon, install: true, install_dir: get_option('sbindir'))
