// @dart=3.12
bool same(bool b) => b;

num f(double p) {
  try {
    if (same(false)) return p += 1.5;
  } catch (e) {}
  print(p);
  return 1;
}

void main() {
  print(f(0.25));
}
