"""For `-p harness.pytest_plugin`, the name under which the first release had the plugin."""

pytest_plugins = ["dartconform_pytest"]
