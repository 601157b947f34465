// @dart=3.0
V say<V>(V value) => value;

void main() {
  int n = 1;
  do {
    print(const ('\u0000' + '${5}.${-0.0}',).$1);
    print('\u0000' + '${say<int>(5)}.${-0.0}');
  } while ((n = n + 1) <= 2);
}
