program = get_option('prefix') / get_option('sbindir') / 'oledd'

# The default panel's units and the templates for further panels come from the same text.
variants = {
  'oledd': {'panel': 'oledd', 'label': '', 'command': program},
  'oledd@': {'panel': '%i', 'label': ' %i', 'command': program + ' --panel %i'},
}
foreach name, words : variants
  foreach kind : ['.service', '.socket']
    configure_file(
      input: 'oledd' + kind + '.in',
      output: name + kind,
      configuration: words,
      install_dir: get_option('unitdir'),
    )
  endforeach
endforeach

install_data('oledd.sysusers', rename: 'oledd.conf', install_dir: 'lib/sysusers.d')
install_data('oledd.tmpfiles', rename: 'oledd.conf', install_dir: 'lib/tmpfiles.d')
install_data('oledd.modules', rename: 'oledd.conf', install_dir: 'lib/modules-load.d')
install_data('51-oledd.rules', install_dir: 'lib/udev/rules.d')
