// @dart=3.3
class Once {
  int? left = 1;
  int? get next { final value = left; left = null; return value; }
}
void main() {
  int number = switch (Once()) { Once(next: null) => 0, Once(next: int n)! => n };
  print(number);
}
