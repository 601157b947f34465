// @dart=3.0
void main() {
  Object v1 = 0;
  void v2 = () {
    v1;
  };
  try {
    try {
      v1 = Object();
    } finally {
      throw 0;
    }
  } catch (_) {}
  print(v1);
}
