pytest_plugins = ["tests.browsers", "tests.people"]
