// @dart=3.0
V say<V>(V value) => value;

void main() {
  print(const ('${5}.${-0.0}',).$1);
  print('${say<int>(5)}.${-0.0}');
}
