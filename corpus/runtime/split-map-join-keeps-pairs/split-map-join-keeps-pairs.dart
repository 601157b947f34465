// @dart=3.0
void main() {
  print('\u00e9A\u00ff\ud83d\ude00'.splitMapJoin('', onMatch: (Match x) => '<>'));
}
