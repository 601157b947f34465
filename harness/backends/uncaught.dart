// @dart=3.0
// Runs one program on an implementation that may have no isolates, and says which exception it leaves uncaught: a last
// line with a secret, the exception's text and the ending. The harness puts the import, the list `mains` and the secret
// in place of the marked line.
import 'dart:async';
import 'dart:convert';
// PROGRAMS

void main() {
  runZonedGuarded(() => callMain(mains.single), (exception, _) {
    final ending = describe(exception);
    print('$secret ${jsonEncode([ending[0] == 'value' ? ending[1] : '$exception', ...ending])}');
    throw exception;
  });
}
