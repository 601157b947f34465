import 'parts/lazy.dart' deferred as lazy;
import 'parts/other.dart' as other;

class Derived extends other.Base {
  String _secret() => 'own';
}

void main() async {
  print([Derived().tell(), Derived()._secret(), ++other.counter]);
  try {
    lazy.answer();
  } on Error {
    print('not loaded');
  }
  await lazy.loadLibrary();
  print(lazy.answer());
}
