scdoc = find_program('scdoc', native: true, required: get_option('man'))
manuals = [
  'oledctl.1',
  'oledd-agent.8',
  'oledd-metrics.7',
  'oledd-page.5',
  'oledd-protocol.7',
  'oledd-setup.8',
  'oledd.8',
  'oledd.conf.5',
]

foreach manual : scdoc.found() ? manuals : []
  custom_target(
    manual,
    input: manual + '.scd',
    output: manual,
    command: scdoc,
    feed: true,
    capture: true,
    install: true,
    install_dir: get_option('mandir') / 'man' + manual.split('.')[-1],
  )
endforeach
