// @dart=3.0
void main() {
  print(const (identical(true ^ true, false),).$1);
}
