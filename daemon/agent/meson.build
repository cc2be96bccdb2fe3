agent_sources = files(
  'agent.c',
  'daemon_link.c',
  'lender.c',
  'main.c',
  'runs.c',
  'shell.c',
  'supervisor.c',
  'value_commands.c',
)
