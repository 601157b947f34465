part of 'library.dart';

// The characters and escapes of RFC 3986.

const _subDelimiters = r"!$&'()*+,;=";
const _inSegment = '$_subDelimiters:@';

bool _isUnreserved(int unit) =>
    (0x61 <= unit | 0x20 && unit | 0x20 <= 0x7A && unit >= 0x41) || (0x30 <= unit && unit <= 0x39) || '-._~'.codeUnits.contains(unit);

Never _invalidUri(String text) => throw _BuiltInFormatException('Invalid URI', text);

/// The byte that the `%` at that index stands for, or null if two hexadecimal digits do not follow.
int? _escapedAt(String text, int at) => at + 3 <= text.length && text.substring(at + 1, at + 3).split('').every('0123456789abcdefABCDEF'.contains)
    ? int.parse(text.substring(at + 1, at + 3), radix: 16)
    : null;

String _escaped(int byte) => '%${byte.toRadixString(16).toUpperCase().padLeft(2, '0')}';

/// Escapes all but the unreserved characters and those that are [kept].
String _percentEncoded(String text, String kept, [Encoding encoding = utf8]) =>
    [for (final byte in encoding.encode(text)) _isUnreserved(byte) || kept.codeUnits.contains(byte) ? String.fromCharCode(byte) : _escaped(byte)].join();

String _percentDecoded(String text, [Encoding encoding = utf8]) {
  final bytes = <int>[];
  for (var at = 0; at < text.length; at++) {
    final byte = text[at] == '%' ? _escapedAt(text, (at += 2) - 2) : text.codeUnitAt(at);
    if (byte == null || (text.codeUnitAt(at.clamp(0, text.length - 1)) > 127)) {
      _unspecified('what decoding does with a bad escape or a character beyond ASCII');
      _throwArgumentError('Invalid percent encoding');
    }
    bytes.add(byte);
  }
  return encoding.decode(bytes);
}

/// Section 6.2.2: escapes are in upper case, and none stands for an unreserved character.
String _normalized(String text, String kept, {bool escapesDelimiters = true}) {
  final result = StringBuffer();
  for (var at = 0; at < text.length;) {
    if (text[at] == '%' ? _escapedAt(text, at) : null case final byte?) {
      result.write(_isUnreserved(byte) ? String.fromCharCode(byte) : _escaped(byte));
      at += 3;
      continue;
    }
    final character = String.fromCharCode(text.substring(at, $min(at + 2, text.length)).runes.first);
    if (!kept.contains(character) && ':/?#[]@\\'.contains(character)) {
      _unspecified('whether a delimiter out of its place in a URI is escaped or refused');
      if (!escapesDelimiters) _invalidUri(text);
    }
    result.write(_percentEncoded(character, kept));
    at += character.length;
  }
  return '$result';
}

/// Section 5.2.4. A path that [isRelative] keeps the `..` that it starts with.
String _withoutDots(String path, bool isRelative) {
  final segments = path.split('/'), kept = <String>[], root = path.startsWith('/') ? 1 : 0;
  if (!segments.contains('.') && !segments.contains('..')) return path;
  if ((root == 0 && !isRelative) || segments.sublist(1, segments.length - 1).contains('')) _unspecified('how dots are taken out of an unusual path');
  for (final segment in segments) {
    if (segment == '..' && kept.length > root && kept.last != '..') {
      kept.removeLast();
    } else if (segment != '.' && (segment != '..' || isRelative && root == 0)) {
      kept.add(segment);
    }
  }
  final result = [...kept, if (segments.last == '.' || segments.last == '..') ''].join('/');
  return isRelative && result.isEmpty ? './' : result;
}

List<int> _parseIPv4(String host) {
  final octets = [for (final part in host.split('.')) RegExp(r'^(0|[1-9]\d{0,2})$').hasMatch(part) ? int.parse(part) : 256];
  return octets.length == 4 && octets.every((octet) => octet < 256) ? Uint8List.fromList(octets) : _invalidUri(host);
}

List<int> _parseIPv6(String host) {
  final halves = host.split('::');
  List<int> bytesOf(String half, bool isLast) => [
        for (final (index, part) in (half.isEmpty ? <String>[] : half.split(':')).indexed)
          if (isLast && index == ':'.allMatches(half).length && part.contains('.'))
            ..._parseIPv4(part)
          else if (RegExp(r'^[0-9a-fA-F]{1,4}$').hasMatch(part)) ...[int.parse(part, radix: 16) >> 8, int.parse(part, radix: 16)]
          else _invalidUri(host),
      ];
  final first = bytesOf(halves.first, halves.length == 1), last = halves.length == 2 ? bytesOf(halves.last, true) : <int>[];
  final missing = 16 - first.length - last.length;
  if (halves.length > 2 || (halves.length == 1 ? missing != 0 : missing < 2)) _invalidUri(host);
  return Uint8List.fromList([...first, ...List.filled(missing, 0), ...last]);
}

/// Each key of a form with all of its values.
Map<String, List<String>> _formFields(String query, Encoding encoding) {
  final fields = <String, List<String>>{};
  for (final field in query.split('&').where((field) => field.isNotEmpty)) {
    final [key, ...value] = field.split('=');
    if (key.isEmpty) _unspecified('whether a query may have an empty key');
    (fields[$Uri.decodeQueryComponent(key, encoding: encoding)] ??= []).add($Uri.decodeQueryComponent(value.join('='), encoding: encoding));
  }
  return fields;
}

String _formOf(Map<String, dynamic> parameters) => [
      for (final MapEntry(:key, :value) in parameters.entries)
        for (final String? each in value is String? ? [value] : value as Iterable) _field(key, each),
    ].join('&');

String _field(String key, String? value) {
  if (value != null && value.isNotEmpty) return '${$Uri.encodeQueryComponent(key)}=${$Uri.encodeQueryComponent(value)}';
  _unspecified('whether a key without a value is followed by `=`');
  return $Uri.encodeQueryComponent(key);
}
