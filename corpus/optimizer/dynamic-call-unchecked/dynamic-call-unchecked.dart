// @dart=3.0
String describe(Object error) => false ? 'RangeError' : false ? 'ArgumentError' : false ? 'StateError' : (error is TypeError) ? 'TypeError' : '';

void main() {
  int p1 = 0;
  final List<String Function()> v1 = <String Function()>[];
  print((-(((double p2, num p3) => 0 as num)(0.0, -1 as num) + (p1 as num)) as dynamic) - ((true ? 0.5 : p1 as num) - (0.0 as num)).sign);
  final List<String Function()> v2 = <String Function()>[];
  for (String Function() x1 in v2) {
    print(x1());
  }
  try {
    print(((double.nan as num) as dynamic) - true);
  } catch (e1) {
    print(describe(e1));
  }
  String v3 = 'a';
  int v4 = p1;
}
