abstract class Jar {
  factory Jar({double grams}) = Pot;
}

class Pot<T> implements Jar {
  final double grams;
  Pot({this.grams = 3});
}

void main() {
  print(Pot<int>().grams);
}
