void main() {
  Map a = {};
  <int, int>{...a};
}
