libevent = dependency('libevent_core')
libsystemd = dependency('libsystemd')
threads = dependency('threads')

log_library = static_library('log', 'log.c', 'why.c', dependencies: proto)
log = declare_dependency(link_with: log_library, dependencies: proto)

subdir('bus')
subdir('panel')
subdir('render')
subdir('scene')
subdir('status')
