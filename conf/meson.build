pages = files(
  'pages/clock.page',
  'pages/cpu.page',
  'pages/network.page',
  'pages/overview.page',
  'pages/power.page',
  'pages/sensors.page',
  'pages/storage.page',
)
install_data(pages, install_dir: get_option('datadir') / 'oledd/pages')

subdir('products')

# The programs look in /etc whatever the prefix.
install_data('oledd.conf', install_dir: get_option('datadir') / 'oledd')
meson.add_install_script('install-sample', files('oledd.conf'), '/etc/oledd')
