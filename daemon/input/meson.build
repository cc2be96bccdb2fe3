daemon_sources += files(
  'actions.c',
  'button.c',
  'keypad.c',
  'prompt.c',
  'prompt_draw.c',
  'stroke.c',
)
