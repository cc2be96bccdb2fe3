# Each row is test_NAME.c and what it links with.
units = {
  'proto': [proto],
}

foreach name, needs : units
  test(name, executable('test_' + name, 'test_' + name + '.c', dependencies: [cmocka, needs]), timeout: 300)
endforeach
