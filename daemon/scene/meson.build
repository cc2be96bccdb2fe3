scene_library = static_library(
  'scene',
  'care.c',
  'director.c',
  'items.c',
  'log_screen.c',
  'picture.c',
  'prompt.c',
  'prompt_draw.c',
  'recorder.c',
  'roam.c',
  'rule.c',
  'scene.c',
  'shift.c',
  'slots.c',
  'turns.c',
  dependencies: layout,
)
scene = declare_dependency(link_with: scene_library, dependencies: layout)
