// @dart=3.0
void main() {
  <Set<bool>>[if (<int>[] case _) ...?(false ? (<Set<bool>>[] as Iterable<Set<bool>>?) : null) else {}];
}
