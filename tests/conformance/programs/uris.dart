void main() {
  final base = Uri.parse('HTTP://me@Example.COM:80/a/b/%7ec d/e?x=1&y=a+b&x=1#top');
  print([base, base.authority, base.port, base.hasPort, base.pathSegments, base.queryParameters, base.queryParametersAll, base.origin]);
  for (final reference in ['', 'g', '../../../../g', './', '?q', '#f', '//other/./p', 'mailto:a@b']) {
    print(base.resolve(reference));
  }
  print(base.replace(port: 8080, pathSegments: ['a/b', 'é'], queryParameters: {'k': ['1 2', '&']}).removeFragment());
  print([Uri.https('[::1]:443', '/100%'), Uri.file('/tmp/a b').toFilePath(), Uri.directory('a/b'), Uri.tryParse('1:x')]);
  print([Uri.encodeComponent("a b/é'"), Uri.encodeFull('a b/é#'), Uri.decodeQueryComponent('a+%C3%A9'), Uri.parseIPv6Address('1::2.3.4.5')]);
}
