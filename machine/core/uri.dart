part of 'library.dart';

abstract class $Uri {
  factory $Uri({String? scheme, String? userInfo, String? host, int? port, String? path, Iterable<String>? pathSegments, String? query,
          Map<String, dynamic>? queryParameters, String? fragment}) =>
      _Uri(scheme: scheme, userInfo: userInfo, host: host, port: port, path: path, pathSegments: pathSegments, query: query,
          queryParameters: queryParameters, fragment: fragment);

  String get scheme;
  String get authority;
  String get userInfo;
  String get host;
  int get port;
  String get path;
  String get query;
  String get fragment;
  bool get hasPort;
  bool get isAbsolute;
  List<String> get pathSegments;
  Map<String, List<String>> get queryParametersAll;
  $Uri normalizePath();
  $Uri removeFragment();
  $Uri resolve(String reference);
  $Uri replace({String? scheme, String? userInfo, String? host, int? port, String? path, Iterable<String>? pathSegments, String? query,
      Map<String, dynamic>? queryParameters, String? fragment});

  static $Uri parse(String uri, [int start = 0, int? end]) {
    String rest = uri.substring(start, end);
    String? after(String delimiter) {
      final at = rest.indexOf(delimiter);
      return at < 0 ? null : (rest.substring(at + 1), rest = rest.substring(0, at)).$1;
    }

    final fragment = after('#'), query = after('?');
    rest = rest.replaceAll(r'\', '/');
    final colon = rest.indexOf(':'), scheme = colon < 0 || rest.substring(0, colon).contains('/') ? null : rest.substring(0, colon);
    if (scheme == '') _invalidUri(uri);
    if (scheme?.toLowerCase() case 'data') _unsupported('a `data:` URI');
    rest = rest.substring(scheme == null ? 0 : colon + 1);
    if (!rest.startsWith('//')) return _Uri._of(scheme ?? '', null, null, null, _normalized(rest, '$_inSegment/'), query, fragment);
    final slash = '$rest/'.indexOf('/', 2);
    final (userInfo, host, port) = _authorityIn(rest.substring(2, slash));
    return _Uri._of(scheme ?? '', userInfo, host, port, _normalized(rest.substring(slash), '$_inSegment/'), query, fragment);
  }

  static $Uri? tryParse(String uri, [int start = 0, int? end]) {
    try {
      return parse(uri, start, end);
    } on FormatException {
      return null;
    }
  }

  static String encodeComponent(String component) => _percentEncoded(component, "!*'()");
  static String encodeFull(String uri) => _percentEncoded(uri, r"!#$&'()*+,/:;=?@");
  static String encodeQueryComponent(String component, {Encoding encoding = utf8}) => _percentEncoded(component, ' ', encoding).replaceAll(' ', '+');
  static String decodeComponent(String encodedComponent) => _percentDecoded(encodedComponent);
  static String decodeFull(String uri) => _percentDecoded(uri);
  static String decodeQueryComponent(String encodedComponent, {Encoding encoding = utf8}) => _percentDecoded(encodedComponent.replaceAll('+', ' '), encoding);
  static List<int> parseIPv4Address(String host, [int start = 0, int? end]) => _parseIPv4(host.substring(start, end));
  static List<int> parseIPv6Address(String host, [int start = 0, int? end]) => _parseIPv6(host.substring(start, end));

  static Map<String, String> splitQueryString(String query, {Encoding encoding = utf8}) => _formFields(query, encoding).map((key, values) {
        if (values.toSet().length > 1) _unspecified('which value a repeated key of a query has');
        return MapEntry(key, values.last);
      });
}

(String, String, int?) _authorityIn(String authority) {
  final at = authority.lastIndexOf('@'), rest = authority.substring(at + 1), colon = rest.indexOf(':', rest.indexOf(']') + 1);
  final port = colon < 0 ? '' : rest.substring(colon + 1);
  if (!port.split('').every('0123456789'.contains)) {
    _unspecified('which ports that are not plain digits a URI may have');
    _invalidUri(authority);
  }
  return (authority.substring(0, $max(at, 0)), colon < 0 ? rest : rest.substring(0, colon), port.isEmpty ? null : int.parse(port));
}

String _hostIn(String host) {
  if (!host.contains(':') && !host.startsWith('[')) {
    final name = _normalized(host, _subDelimiters, escapesDelimiters: false).toLowerCase();
    return name.replaceAllMapped(RegExp('%..'), (escape) => escape[0]!.toUpperCase());
  }
  final address = host.startsWith('[') && host.endsWith(']') ? host.substring(1, host.length - 1) : host;
  if (address.contains('%') || address.startsWith(RegExp('[vV]'))) _unsupported('an IPv6 address with a zone, or an IPvFuture address');
  _parseIPv6(address);
  return '[${address.toLowerCase()}]';
}

class _Uri implements $Uri {
  final String scheme, userInfo, path;
  final String? _host, _query, _fragment;
  final int? _port;

  static const _scheme = '[a-zA-Z][a-zA-Z0-9+.-]*';

  _Uri._(this.scheme, this.userInfo, this._host, this._port, this.path, this._query, this._fragment);

  /// Its [path] is escaped already.
  factory _Uri._of(String scheme, String? userInfo, String? host, int? port, String path, String? query, String? fragment) {
    if (scheme.isNotEmpty && !RegExp('^$_scheme\$').hasMatch(scheme)) _invalidUri(scheme);
    scheme = scheme.toLowerCase();
    if (scheme == 'package' || (scheme == 'file' && !path.startsWith('/')) || (host == null && path.startsWith('//'))) {
      _unspecified('how a URI with an unusual path is completed');
    }
    if (host == null && ((userInfo ?? '').isNotEmpty || port != null || scheme == 'file' || path.startsWith('//'))) host = '';
    if (host != null && (path.isNotEmpty || scheme == 'file') && !path.startsWith('/')) path = '/$path';
    final isRelative = scheme.isEmpty && host == null && !path.startsWith('/');
    path = _withoutDots(path, isRelative);
    if (isRelative && path.contains(':') && path.startsWith(RegExp('$_scheme:'))) {
      _unspecified('how a relative path is kept from looking like a scheme');
      path = path.replaceFirst(':', '%3A');
    }
    String? tail(String? text) => text == null ? null : _normalized(text, '$_inSegment/?');
    return _Uri._(scheme, _normalized(userInfo ?? '', '$_subDelimiters:', escapesDelimiters: false), host == null ? null : _hostIn(host),
        port == _defaultPort(scheme) ? null : port, path, tail(query), tail(fragment));
  }

  factory _Uri({String? scheme, String? userInfo, String? host, int? port, String? path, Iterable<String>? pathSegments, String? query,
          Map<String, dynamic>? queryParameters, String? fragment}) =>
      _Uri._('', '', null, null, '', null, null).replace(scheme: scheme, userInfo: userInfo, host: host, port: port, path: path,
          pathSegments: pathSegments, query: query == '' ? null : query, queryParameters: queryParameters, fragment: fragment);

  factory _Uri.http(String authority, [String unencodedPath = '', Map<String, dynamic>? queryParameters]) =>
      _Uri._ofTheWeb('http', authority, unencodedPath, queryParameters);

  factory _Uri.https(String authority, [String unencodedPath = '', Map<String, dynamic>? queryParameters]) =>
      _Uri._ofTheWeb('https', authority, unencodedPath, queryParameters);

  factory _Uri._ofTheWeb(String scheme, String authority, String path, Map<String, dynamic>? parameters) {
    final (userInfo, host, port) = _authorityIn(authority);
    return _Uri(scheme: scheme, userInfo: userInfo, host: authority.isEmpty ? null : host, port: port, pathSegments: path.split('/'), queryParameters: parameters);
  }

  factory _Uri.file(String path, {bool? windows}) => windows == true
      ? _unsupported('a path of Windows')
      : _Uri(scheme: path.startsWith('/') ? 'file' : null, pathSegments: path.split('/'));

  factory _Uri.directory(String path, {bool? windows}) => _Uri.file(path.isEmpty || path.endsWith('/') ? path : '$path/', windows: windows);

  static int _defaultPort(String scheme) => const {'http': 80, 'https': 443}[scheme] ?? 0;

  String get _hostAndPort => '${_host ?? ''}${hasPort ? ':$port' : ''}';

  String get host => (_host ?? '').replaceAll('[', '').replaceAll(']', '');
  int get port => _port ?? _defaultPort(scheme);
  String get query => _query ?? '';
  String get fragment => _fragment ?? '';
  String get authority => userInfo.isEmpty ? _hostAndPort : '$userInfo@$_hostAndPort';
  bool get hasScheme => scheme.isNotEmpty;
  bool get hasAuthority => _host != null;
  bool get hasPort => _port != null;
  bool get hasQuery => _query != null;
  bool get hasFragment => _fragment != null;
  bool get hasEmptyPath => path.isEmpty;
  bool get hasAbsolutePath => path.startsWith('/');
  bool get isAbsolute => hasScheme && !hasFragment;
  bool isScheme(String scheme) => scheme.toLowerCase() == this.scheme;
  Null get data => scheme == 'data' ? _unsupported('a `data:` URI') : null;
  String get origin => _defaultPort(scheme) == 0 || host.isEmpty ? _throwStateError('It has no origin') : '$scheme://$_hostAndPort';
  List<String> get pathSegments => List.unmodifiable(path == '' || path == '/' ? [] : path.split('/').skip(hasAbsolutePath ? 1 : 0).map(_percentDecoded));
  Map<String, String> get queryParameters => Map.unmodifiable($Uri.splitQueryString(query));
  Map<String, List<String>> get queryParametersAll => Map.unmodifiable(_formFields(query, utf8).map((key, all) => MapEntry(key, List<String>.unmodifiable(all))));
  bool operator ==(Object other) => other is $Uri && '$this' == '$other';
  int get hashCode => '$this'.hashCode;
  String toString() => [if (hasScheme) '$scheme:', if (hasAuthority) '//$authority', path, if (hasQuery) '?$query', if (hasFragment) '#$fragment'].join();

  $Uri normalizePath() => this;
  $Uri removeFragment() => hasFragment ? _Uri._(scheme, userInfo, _host, _port, path, _query, null) : this;
  $Uri resolve(String reference) => resolveUri($Uri.parse(reference));

  _Uri replace({String? scheme, String? userInfo, String? host, int? port, String? path, Iterable<String>? pathSegments, String? query,
      Map<String, dynamic>? queryParameters, String? fragment}) {
    if ((path != null && pathSegments != null) || (query != null && queryParameters != null)) _throwArgumentError('A part is given twice');
    path = path == null
        ? pathSegments?.map((segment) => _percentEncoded(segment, _inSegment)).join('/')
        : _normalized(path.replaceAll(r'\', '/'), '$_inSegment/');
    if (query == '') _unspecified('whether an empty query takes the place of another');
    return _Uri._of(scheme ?? this.scheme, userInfo ?? this.userInfo, host ?? _host, port ?? _port, path ?? this.path,
        query ?? (queryParameters == null ? _query : _formOf(queryParameters)), fragment ?? _fragment);
  }

  /// RFC 3986, section 5.2.2.
  $Uri resolveUri($Uri reference) {
    final other = reference is _Uri ? reference : _unsupported("a `Uri` of the program's own");
    if (other.hasScheme) return other;
    if (other.hasAuthority) return other.replace(scheme: scheme);
    final folder = hasAuthority && hasEmptyPath ? '/' : path.substring(0, path.lastIndexOf('/') + 1);
    final merged = other.hasEmptyPath ? path : other.hasAbsolutePath ? other.path : folder + other.path;
    if (!hasAuthority && !hasAbsolutePath) _unspecified('how a reference is resolved against a relative path');
    return _Uri._of(scheme, userInfo, _host, _port, merged, other._query ?? (other.hasEmptyPath ? _query : null), other._fragment);
  }

  String toFilePath({bool? windows}) {
    if (windows == true) _unsupported('a path of Windows');
    final segments = pathSegments;
    if ((hasScheme && scheme != 'file') || query != '' || fragment != '' || host != '' || segments.any((segment) => segment.contains('/'))) {
      _throwUnsupportedError('It is not the URI of a file');
    }
    return '${hasAbsolutePath ? '/' : ''}${segments.join('/')}';
  }
}
