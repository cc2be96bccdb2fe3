agent_sources = files(
  'agent.c',
  'feeds.c',
  'link.c',
  'main.c',
  'orders.c',
  'runs.c',
  'shell.c',
  'trust.c',
  'warden.c',
)
