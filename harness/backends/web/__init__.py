"""The compilers for the web, whose output runs on Node."""
