part of 'library.dart';

// Some members may call the program back as often as they like, and in any order. That shows only if the calls have effects.

external int _linesPrinted();

/// For calls that an implementation may repeat or leave out.
T _unlessItPrints<T>(String what, T Function() calls) {
  final before = _linesPrinted();
  if (_choosesOtherwise(what)) calls();
  final result = calls();
  if (_linesPrinted() != before) _unspecified(what, before);
  return result;
}

/// For calls that an implementation may make when it has done part of its work.
T _openIfItThrows<T>(String what, T Function() calls) {
  final before = _linesPrinted();
  try {
    return calls();
  } catch (_) {
    _unspecified(what, before);
    rethrow;
  }
}

var _isSparing = false;

/// Runs a member of `Iterable` that does not need every element, and so may leave some unconverted.
T _sparingly<T>(T Function() member) {
  final wasSparing = _isSparing;
  _isSparing = true;
  try {
    return member();
  } finally {
    _isSparing = wasSparing;
  }
}

/// The function of `map` or `Iterable.generate`, which may or may not be called where its result is not needed.
class _Conversion<S, E> {
  final E Function(S) _convert;
  int? _firstPrint;
  bool _isOptional = false;

  static const _question = 'which elements `map` converts';

  _Conversion(this._convert);

  E call(S element) {
    if ((_isSparing || _isOptional) && _choosesOtherwise(_question)) _convert(element);
    final before = _linesPrinted(), converted = _convert(element);
    if (_linesPrinted() != before) {
      _firstPrint ??= before;
      _isOptional |= _isSparing;
      _note();
    }
    return converted;
  }

  /// Of these `elements`, not all may be needed.
  Iterable<S> sparing(Iterable<S> elements) {
    final isStored = elements is List || elements is Set || elements is _Indices;
    if (isStored && _choosesOtherwise(_question) && elements.isNotEmpty) _convert(elements.first);
    _isOptional = true;
    _note();
    return elements;
  }

  void _note() {
    if (_firstPrint != null && _isOptional) _unspecified(_question, _firstPrint);
  }
}
