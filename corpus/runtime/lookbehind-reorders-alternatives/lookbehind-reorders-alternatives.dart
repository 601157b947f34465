// @dart=3.0
void main() {
  print(RegExp('(?<=(ba|a|c))').firstMatch('ba')!.group(1));
}
