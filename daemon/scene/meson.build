scene_library = static_library(
  'scene',
  'care.c',
  'director.c',
  'format.c',
  'items.c',
  'journal.c',
  'names.c',
  'rule.c',
  'scene.c',
  'shift.c',
  'turns.c',
  'values.c',
  dependencies: render,
)
scene = declare_dependency(link_with: scene_library, dependencies: render)
