// @dart=3.0
// Runs one program of a batch on the web, where there are no isolates. The harness puts an import of each program, and
// the list `mains`, in place of the marked line.
//
// Arguments: a secret, and the number of the program. If that leaves an exception uncaught, this prints the secret and
// the ending.
import 'dart:async';
import 'dart:convert';
// PROGRAMS

void main(List<String> arguments) {
  var hasEnded = false;
  runZonedGuarded(
    () => callMain(mains[int.parse(arguments[1])]),
    (exception, _) {
      if (!hasEnded) print('${arguments[0]} ${jsonEncode(describe(exception))}');
      hasEnded = true;
    },
    // A process would be over, so its microtasks must not go on.
    zoneSpecification: ZoneSpecification(
      scheduleMicrotask: (_, parent, zone, task) => hasEnded ? null : parent.scheduleMicrotask(zone, task),
    ),
  );
}
