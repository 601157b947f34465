// @dart=3.0
class NotCallable {
  get call => () => 'called';
  noSuchMethod(_) => 'no such method';
}

void main() {
  dynamic holder = (f: NotCallable());
  print(holder.f());
}
