// @dart=3.12
Stream<int> f() async* {
  throw 'error';
}

void main() {
  f().listen(null).cancel().then((_) => print('lost'), onError: print);
}
