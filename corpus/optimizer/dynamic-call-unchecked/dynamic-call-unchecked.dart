// @dart=3.0
String describe(Object error) => false ? 'RangeError' : false ? 'ArgumentError' : false ? 'StateError' : (error is TypeError) ? 'TypeError' : '';

void main() {
  int x = 0;
  final List<String Function()> y = <String Function()>[];
  print((-(((double z, num w) => 0 as num)(0.0, -1 as num) + (x as num)) as dynamic) - ((true ? 0.5 : x as num) - (0.0 as num)).sign);
  final List<String Function()> u = <String Function()>[];
  for (String Function() v in u) {
    print(v());
  }
  try {
    print(((double.nan as num) as dynamic) - true);
  } catch (e) {
    print(describe(e));
  }
  String a = 'a';
  int b = x;
}
