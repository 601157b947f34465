// @dart=3.0
Type returnType<R>(R Function(Never, Never) function) => R;

void main() {
  print(returnType((num q1, int q2) {
    bool q3 = q1 is int;
    q1 = 0 as int;
    return q1;
  }));
}
