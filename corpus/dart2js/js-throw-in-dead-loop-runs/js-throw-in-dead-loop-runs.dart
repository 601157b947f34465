// @dart=3.8
void main() {
  for (; false; ) {
    print(<int, num>{(false ? 0 : (throw false)): <double>[?null][0]});
  }
}
