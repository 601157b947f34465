// @dart=3.12
void main() async {
  final list = [0];
  for (final element in list) {
    if (list.length == 1) list.add(element);
  }
  print(list);
}
