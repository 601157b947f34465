// @dart=3.0
void main() {
  (0 as dynamic) + false;
}
