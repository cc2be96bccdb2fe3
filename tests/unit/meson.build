metrics_fixture = declare_dependency(sources: 'metrics_fixture.c', dependencies: metrics)
panel_fixture = declare_dependency(sources: ['panel_fixture.c', model_sources], dependencies: [driver, render])
watched_glyphs = declare_dependency(link_args: ['-Wl,--wrap=fonts_glyph', '-Wl,--wrap=canvas_stamp'])

# Each row is test_NAME.c and what it links with.
units = {
  'director': [service],
  'driver': [panel_fixture],
  'metrics': [metrics_fixture],
  'metrics_disks': [metrics_fixture],
  'metrics_health': [metrics_fixture],
  'metrics_namespaces': [metrics_fixture],
  'metrics_sensors': [metrics_fixture],
  'metrics_units': [metrics_fixture, libsystemd],
  'model': [panel],
  'number': [base],
  'page_rule': [service, watched_glyphs],
  'plan': [panel_fixture],
  'proto': [proto],
  'time': [service, libm],
  'wear': [service, libm],
}

foreach name, needs : units
  test(name, executable('test_' + name, 'test_' + name + '.c', dependencies: [cmocka, needs]), timeout: 300)
endforeach
