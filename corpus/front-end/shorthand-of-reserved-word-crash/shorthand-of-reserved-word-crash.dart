// @dart=3.12
void main() {
  null == .rethrow;
}
