executable('day', 'day.c', dependencies: [panel_fixture, cmocka, service])
executable('floor', 'floor.c')
