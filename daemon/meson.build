libevent = dependency('libevent_core')
libsystemd = dependency('libsystemd')
threads = dependency('threads')

log_library = static_library('log', 'log.c', dependencies: proto)
log = declare_dependency(link_with: log_library, dependencies: proto)

subdir('status')
