// @dart=3.0
void main() {
  null as int? == null;
}
