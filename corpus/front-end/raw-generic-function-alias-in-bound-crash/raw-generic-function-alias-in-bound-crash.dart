// @dart=3.12
import 'raw-generic-function-alias-in-bound-crash.aliases.dart';

typedef B<X> = X Function(X);

class C<X extends B<A?>?> {}

void main() {
  C();
}
