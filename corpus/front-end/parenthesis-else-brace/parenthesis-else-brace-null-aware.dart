// @dart=3.0
extension Extension on Never {
  static bool say() => false;
}

void main() {
  <Map<int, int>>[if (false) ...?(Extension.say() ? (<Map<int, int>>[] as Iterable<Map<int, int>>?) : null) else {}];
}
