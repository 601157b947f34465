// @dart=3.12
Stream f() async* {
  throw 0;
}
void main() {
  f().listen(null).cancel();
}
