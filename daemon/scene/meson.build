scene_library = static_library(
  'scene',
  'care.c',
  'director.c',
  'items.c',
  'journal.c',
  'picture.c',
  'roam.c',
  'rule.c',
  'scene.c',
  'shift.c',
  'turns.c',
  dependencies: [layout, libm],
)
scene = declare_dependency(link_with: scene_library, dependencies: layout)
