pytest_plugins = ["tests.people", "tests.browsers"]
