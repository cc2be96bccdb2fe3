layout_library = static_library(
  'layout',
  'arrange.c',
  'blocks.c',
  'cells.c',
  'design.c',
  'draft.c',
  'figure.c',
  'flex.c',
  'layout.c',
  'leaf.c',
  'members.c',
  'node.c',
  'page.c',
  'prose.c',
  'resolve.c',
  dependencies: [facts, libm],
)
layout = declare_dependency(link_with: layout_library, dependencies: facts)
