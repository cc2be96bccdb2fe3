facts_library = static_library('facts', 'format.c', 'names.c', 'values.c', dependencies: [render, libm])
facts = declare_dependency(link_with: facts_library, dependencies: render)
