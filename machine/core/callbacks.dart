part of 'library.dart';

// Some members may call the program back as often as they like, and in any order. That shows only if the calls have effects.

external int _linesPrinted();

/// The same until something is printed, or changed in what `root` or a static field can reach.
external int _stateAround(Object? root);

/// For calls that are too frequent to look for other effects than printing.
T _unlessItPrints<T>(String what, T Function() calls) {
  final before = _linesPrinted(), result = calls();
  if (_linesPrinted() != before) _unspecified(what);
  return result;
}

/// For calls that an implementation may make when it has done part of its work.
T _openIfItThrows<T>(String what, T Function() calls) {
  try {
    return calls();
  } catch (_) {
    _unspecified(what);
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
  bool _hasPrinted = false, _isOptional = false;

  _Conversion(this._convert);

  E call(S element) {
    final before = _linesPrinted(), converted = _convert(element);
    if (_linesPrinted() != before) {
      _hasPrinted = true;
      _isOptional |= _isSparing;
      _note();
    }
    return converted;
  }

  /// Of these `elements`, not all may be needed.
  Iterable<T> sparing<T>(Iterable<T> elements) {
    _isOptional = true;
    _note();
    return elements;
  }

  void _note() {
    if (_hasPrinted && _isOptional) _unspecified('which elements `map` converts');
  }
}
