sbin = get_option('prefix') / get_option('sbindir')

# The default panel's units and the templates for further panels come from the same text.
variants = {
  '': {'panel': 'oledd', 'label': '', 'instance': '', 'options': ''},
  '@': {'panel': '%i', 'label': ' %i', 'instance': '@%i', 'options': ' --panel %i'},
}
foreach at, words : variants
  foreach unit : [['oledd', '.service'], ['oledd', '.socket'], ['oledd-agent', '.service']]
    configure_file(
      input: unit[0] + unit[1] + '.in',
      output: unit[0] + at + unit[1],
      configuration: words + {
        'command': sbin / 'oledd' + words['options'],
        'agent': sbin / 'oledd-agent' + words['options'],
      },
      install_dir: get_option('unitdir'),
    )
  endforeach
endforeach

install_data('oledd.sysusers', rename: 'oledd.conf', install_dir: 'lib/sysusers.d')
install_data('oledd.tmpfiles', rename: 'oledd.conf', install_dir: 'lib/tmpfiles.d')
install_data('oledd.modules', rename: 'oledd.conf', install_dir: 'lib/modules-load.d')
install_data('51-oledd.rules', install_dir: 'lib/udev/rules.d')
