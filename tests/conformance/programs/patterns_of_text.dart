void show(Match? match) => print(match == null ? null : [match.start, match.end, for (var i = 0; i <= match.groupCount; i++) match[i]]);

void main() {
  for (final source in [r'(a)|(b)', r'^b', r'(?<=a)b', r'\bb', r'x*', r'(?<n>\w)\k<n>', r'[(]\((.)', r'é+$', r'.', r'(a*)*?c']) {
    for (final text in ['', 'ab b', 'a\nbb', '((éé', 'a\u{1F600}c']) {
      for (final pattern in [RegExp(source), RegExp(source, multiLine: true, caseSensitive: false), RegExp(source, unicode: true, dotAll: true)]) {
        print([for (final match in pattern.allMatches(text)) (match.start, match.end)]);
        if (text.contains('b')) {
          show(pattern.matchAsPrefix(text, 1));
          print([text.indexOf(pattern, 1), text.lastIndexOf(pattern), text.split(pattern), text.replaceAll(pattern, '-')]);
        }
      }
    }
  }
  final date = RegExp(r'(?<year>\d{4})-(?<month>\d\d)(-(?<day>\d\d))?').firstMatch('in 2024-02')!;
  print([date.groupNames.toSet().containsAll(['year', 'day']), date.namedGroup('month'), date.namedGroup('day'), date is Match]);
  for (final (source, text) in [
    (r'((?:a*)+|a*)*b', 'aaa'),
    (r'([^\d](b+?\B|\D)+)+?b+', 'aaba'),
    (r'([ab]*\1{1,3})?b', 'bababaa'),
    (r'(?<=(\w+)(\w+))$', 'abcd'),
    (r'(?:(a)|b)*', 'ab'),
    (r'(a)\1\101\8\c1', r'aaA8\c1'),
    (r'(?<x>a)\k<x>{,|\x41\u0042\cJ\0', 'aa{,'),
  ]) {
    final match = RegExp(source).firstMatch(text);
    print([match?.start, for (var group = 0; group <= (match?.groupCount ?? -1); group++) match![group]]);
  }
  print(RegExp.escape(r'a.b*[c]\$-'));
  for (final wrong in ['(', '[b-a]', '*', r'\b+', r'\B{2}', r'[\b]+', r'\\b+']) {
    try {
      RegExp(wrong).hasMatch('');
    } on FormatException {
      print('refused $wrong');
    }
  }
}
