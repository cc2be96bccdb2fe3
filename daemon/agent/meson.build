agent_sources = files(
  'agent.c',
  'agent_config.c',
  'daemon_link.c',
  'main.c',
  'runs.c',
  'shell.c',
  'supervisor.c',
  'trust.c',
  'value_commands.c',
)
