// @dart=3.0
void main() {
  Object x = 0;
  void y = () {
    x;
  };
  try {
    try {
      x = Object();
    } finally {
      throw 0;
    }
  } catch (_) {}
  print(x);
}
