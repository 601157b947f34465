// @dart=3.0
Type returnType<R>(R Function(Never, Never) function) => R;

void main() {
  print(returnType((num x, int y) {
    bool z = x is int;
    x = 0 as int;
    return x;
  }));
}
