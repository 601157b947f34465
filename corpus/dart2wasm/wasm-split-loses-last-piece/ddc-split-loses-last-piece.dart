// @dart=3.12
void main() {
  print('BA'.split(RegExp('(A?|)')).length);
}
