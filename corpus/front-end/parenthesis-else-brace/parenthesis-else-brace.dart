// @dart=3.0
void main() {
  <Set<int>>[if (false) ...(0 as Iterable<Set<int>>) else {}];
}
