// @dart=3.0
void main() {
  double x = 0.0;
  int y = -4294967297;
  double z = x;
  int w = -4294967296;
  ++w;
  for (int i = 2147483646; i < 2147483648; i = i + 1) {}
  print((z as dynamic) < '\$\'\\');
  double Function(int, int) u = (int v, int a) => z as double;
  print('$z $w');
}
