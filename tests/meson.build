cmocka = dependency('cmocka', required: get_option('tests'))
if cmocka.found()
  subdir('unit')
  subdir('bench')
endif

# It takes the C library's calls with and without "64" in their names to be the same.
if cc.sizeof('long') == 8
  subdir('board')
endif
subdir('fuzz')
