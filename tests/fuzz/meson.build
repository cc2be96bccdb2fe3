# Each row is fuzz_NAME.c and what it links with. Only clang can link libFuzzer; other builds
# compile them, so that they are checked too.
fuzz_fixture = declare_dependency(sources: 'fuzz.c', dependencies: service)
fuzzers = {
  'config': fuzz_fixture,
  'format': fuzz_fixture,
  'image': images,
  'page': fuzz_fixture,
  'pairs': declare_dependency(sources: pairs_source, dependencies: service),
  'request': fuzz_fixture,
  'state': fuzz_fixture,
}

foreach name, needs : fuzzers
  build_target(
    'fuzz_' + name,
    'fuzz_' + name + '.c',
    target_type: '-fsanitize=fuzzer-no-link' in get_option('c_args') ? 'executable' : 'static_library',
    link_args: '-fsanitize=fuzzer',
    dependencies: needs,
  )
endforeach
