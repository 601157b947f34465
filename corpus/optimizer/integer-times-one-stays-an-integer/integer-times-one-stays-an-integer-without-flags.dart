// @dart=3.0
double test(int i) => (i, 0).$1.abs() * 1.0;
void main() => print({for (var i = 0; i < 1000000; i++) '${test(0)}'});
