log_library = static_library('log', 'log.c', 'notice.c', 'places.c', 'why.c', dependencies: proto)
log = declare_dependency(link_with: log_library, dependencies: proto)

loop_needs = [log, libevent, threads]
loop_sources = files('loop.c', 'signals.c', 'systemd.c', 'task.c', 'thread.c')
loop_library = static_library('loop', loop_sources, dependencies: loop_needs)
loop = declare_dependency(link_with: loop_library, dependencies: loop_needs)
