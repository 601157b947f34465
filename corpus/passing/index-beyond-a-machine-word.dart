// @dart=3.0
void main() {
  try {
    <int>[][4294967296] = 0;
  } catch (e) {
    print(e is ArgumentError);
  }
}
