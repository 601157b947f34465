// @dart=3.0
mixin Gauge {
  final level = 0;
  set level(int ignored) {}
}

class Tank = Object with Gauge;

void main() => Tank().level = 1;
