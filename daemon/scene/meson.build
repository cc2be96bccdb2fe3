scene_library = static_library(
  'scene',
  layout_sources,
  'care.c',
  'director.c',
  'format.c',
  'items.c',
  'journal.c',
  'names.c',
  'picture.c',
  'roam.c',
  'rule.c',
  'scene.c',
  'shift.c',
  'turns.c',
  'values.c',
  dependencies: [render, libm],
)
scene = declare_dependency(link_with: scene_library, dependencies: render)
