# All but main.c, so that tests and fuzzers can link it.
service_library = static_library(
  'service',
  'command_line.c',
  'display.c',
  'preview.c',
  'review.c',
  'service.c',
  'input/actions.c',
  'input/button.c',
  'input/gesture.c',
  'input/keypad.c',
  'pages/pages.c',
  'pages/splash.c',
  'server/ask.c',
  'server/command_table.c',
  'server/commands.c',
  'server/connection.c',
  'server/exchange.c',
  'server/inbox.c',
  'server/listener.c',
  'server/reports.c',
  'server/server.c',
  'server/wear_command.c',
  'sources/sources.c',
  custom_target(
    input: pages,
    output: 'builtin_pages.c',
    command: [find_program('pages/make_pages.py'), '@OUTPUT@', '@INPUT@'],
  ),
  dependencies: state,
)
service = declare_dependency(link_with: service_library, dependencies: state)
service_sources = files('main.c')
