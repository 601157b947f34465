// @dart=3.0
// Has the front end compile some libraries, none of which needs a `main`. The harness puts an import of each in place
// of the marked line.
// LIBRARIES

void main() {}
