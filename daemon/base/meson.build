daemon_base_library = static_library(
  'daemon_base',
  'log.c',
  'loop.c',
  'notice.c',
  'places.c',
  'replace.c',
  'signals.c',
  'systemd.c',
  'task.c',
  'thread.c',
  'why.c',
  dependencies: [proto, libevent, threads],
)
daemon_base = declare_dependency(link_with: daemon_base_library, dependencies: [proto, libevent, threads])
