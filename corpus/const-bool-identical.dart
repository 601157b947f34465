void main() {
  print(const (identical(true ^ true, false),).$1);
}
