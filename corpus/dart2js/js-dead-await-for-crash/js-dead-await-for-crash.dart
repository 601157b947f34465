// @dart=3.12
void main() async {
  outer:
  await for (var a in Stream.value(1)) {
    inner:
    do {
      continue outer;
      await for (var b in Stream.value(1)) {
        await for (var c in Stream.value(1)) {
          do {
            continue inner;
          } while (b < 0);
        }
      }
    } while (a < 0);
  }
}
