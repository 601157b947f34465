// @dart=3.12
void main() async {
  final reads = <int Function()>[];
  for (var i = 0; i < 2; i++, await null) {
    reads.add(() => i);
  }
  print(reads.first());
}
