// @dart=3.12
void main() async {
  final reads = <int Function()>[];
  for (var i = 0; i < 2; i++) {
    reads.add(() => i);
    await null;
  }
  print(reads.first());
}
