libevent = dependency('libevent_core')
libsystemd = dependency('libsystemd')
threads = dependency('threads')

# Lowest first. A folder may include only those above it in this list, and ./dev lint checks that.
subdir('base')
subdir('panel')
subdir('metrics')
subdir('values')
subdir('render')
subdir('layout')
subdir('scene')
subdir('config')
subdir('state')
subdir('service')
subdir('agent')
subdir('setup')

# The agent and setup are programs of their own, so that oledd has no code that runs a command.
program = {'install': true, 'install_dir': get_option('sbindir')}
oledd = executable('oledd', service_sources, dependencies: service, kwargs: program)
executable('oledd-agent', agent_sources, dependencies: service, kwargs: program)
executable('oledd-setup', setup_sources, dependencies: [service, libsystemd], kwargs: program)
