// @dart=3.0
void main() {
  Comparable<Object> date = DateTime.utc(0);
  date.compareTo('');
}
