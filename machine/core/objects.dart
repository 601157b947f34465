part of 'library.dart';

external void $print(Object? object);
external bool $identical(Object? a, Object? b);
external int $identityHashCode(Object? object);

const _absent = _Absent();

class _Absent {
  const _Absent();
}

class $Object {
  const $Object();

  external bool operator ==(Object other);
  external int get hashCode;
  external Type get runtimeType;
  String toString() => "Instance of '$runtimeType'";
  dynamic noSuchMethod(Invocation invocation) => throw NoSuchMethodError.withInvocation(this, invocation);

  static int hash(Object? a, Object? b,
          [Object? c = _absent, Object? d = _absent, Object? e = _absent, Object? f = _absent, Object? g = _absent,
          Object? h = _absent, Object? i = _absent, Object? j = _absent, Object? k = _absent, Object? l = _absent,
          Object? m = _absent, Object? n = _absent, Object? o = _absent, Object? p = _absent, Object? q = _absent,
          Object? r = _absent, Object? s = _absent, Object? t = _absent]) =>
      hashAll([a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t].takeWhile((x) => x is! _Absent));

  static int hashAll(Iterable<Object?> objects) {
    _unspecified('a hash code');
    return objects.fold(0, (hash, object) => (hash * 31 + object.hashCode) & 0x3fffffff);
  }

  static int hashAllUnordered(Iterable<Object?> objects) {
    _unspecified('a hash code');
    return objects.fold(0, (hash, object) => (hash + object.hashCode) & 0x3fffffff);
  }
}

abstract class $Null {
  String toString() => 'null';
}

/// The front end works out the constant calls, and the library promises nothing of the others.
dynamic _fromEnvironment(Object defaultValue) {
  _unspecified('the environment, outside a constant');
  return defaultValue;
}

abstract class $bool {
  factory $bool.fromEnvironment(String name, {bool defaultValue = false}) => _fromEnvironment(defaultValue);
  factory $bool.hasEnvironment(String name) => _fromEnvironment(false);

  external bool operator &(bool other);
  external bool operator |(bool other);
  external bool operator ^(bool other);
  String toString() => this as bool ? 'true' : 'false';

  static bool parse(String source, {bool caseSensitive = true}) =>
      tryParse(source, caseSensitive: caseSensitive) ?? (throw FormatException('Invalid boolean', source));

  static bool? tryParse(String source, {bool caseSensitive = true}) =>
      const {'true': true, 'false': false}[caseSensitive ? source : source.toLowerCase()];
}

abstract class $Comparable<T> {
  int compareTo(T other);

  static int compare(Comparable a, Comparable b) => a.compareTo(b);
}

abstract class $Sink<T> {
  void add(T data);
  void close();
}

external Object? _apply(Function function, _Buffer<Object?> values, _Buffer<Symbol> names);

abstract class $Function {
  static dynamic apply(Function function, List<dynamic>? positional, [Map<Symbol, dynamic>? named]) =>
      _apply(function, _buffer([...?positional, ...?named?.values]), _buffer([...?named?.keys]));
}

abstract class _Closure extends $Function {
  external bool operator ==(Object other);

  String toString() {
    _unspecified('the text of a function');
    return 'Closure: $runtimeType';
  }
}

abstract class $Record {}

external _Buffer<Object?> _fieldsOf(Object record);

abstract class _Record extends $Record {
  external _Buffer<String> get _names;
  external bool _hasShapeOf(Object other);

  bool operator ==(Object other) {
    if (!_hasShapeOf(other)) return false;
    final mine = _fieldsOf(this), theirs = _fieldsOf(other);
    final goesBackwards = _choosesOtherwise('the order in which `==` compares the fields of records');
    for (var i = 0; i < mine.length; i++) {
      final field = goesBackwards ? mine.length - 1 - i : i;
      if (mine[field] != theirs[field]) return false;
    }
    return true;
  }

  int get hashCode {
    final values = _fieldsOf(this);
    var hash = 0;
    for (var i = 0; i < values.length; i++) {
      hash = (hash * 31 + values[i].hashCode) & 0x3fffffff;
    }
    return hash;
  }

  String toString() {
    final values = _fieldsOf(this), names = _names, parts = _Buffer<String>();
    final firstNamed = values.length - names.length;
    for (var i = 0; i < values.length; i++) {
      parts.add(i < firstNamed ? '${values[i]}' : '${names[i - firstNamed]}: ${values[i]}');
    }
    return '(${_join(parts, ', ')})';
  }
}

abstract class $Type {}

abstract class _Type extends $Type {
  external String toString();
}

external String _symbolName(Object symbol);

abstract class $Symbol {
  external factory $Symbol(String name);

  String toString() => 'Symbol("${_symbolName(this)}")';
}

abstract class $Enum {
  int get index;

  static int compareByIndex<T extends Enum>(T a, T b) => a.index - b.index;
  static int compareByName<T extends Enum>(T a, T b) => a.name.compareTo(b.name);
}

abstract class _Enum implements $Enum {
  final int index;
  final String _name;

  const _Enum(this.index, this._name);

  String _enumToString();
  String toString() => _enumToString();
}

extension $EnumName on Enum {
  String get name => (this as _Enum)._name;
}

extension $EnumByName<T extends Enum> on Iterable<T> {
  T byName(String name) => firstWhere((value) => value.name == name,
      orElse: () => throw ArgumentError.value(name, 'name', 'No enum value with that name'));

  Map<String, T> asNameMap() => {for (final value in this) value.name: value};
}

abstract class $Invocation implements Invocation {
  $Invocation();

  factory $Invocation.method(Symbol memberName, Iterable<Object?>? positional, [Map<Symbol, Object?>? named]) =>
      $Invocation.genericMethod(memberName, null, positional, named);

  factory $Invocation.genericMethod(Symbol memberName, Iterable<Type>? types, Iterable<Object?>? positional,
          [Map<Symbol, Object?>? named]) =>
      _InvocationMirror._withType(memberName, 0, List.unmodifiable([...?types]), List.unmodifiable([...?positional]),
          Map.unmodifiable({...?named}));

  Symbol get memberName;
  List<dynamic> get positionalArguments;
  Map<Symbol, dynamic> get namedArguments;
  bool get isMethod;
  bool get isGetter;
  bool get isSetter;
  List<Type> get typeArguments => const [];
  bool get isAccessor => isGetter || isSetter;
}

class _InvocationMirror extends $Invocation {
  final Symbol _name;
  final int _kind;
  final List<Type> typeArguments;
  final List<dynamic> positionalArguments;
  final Map<Symbol, dynamic> namedArguments;

  _InvocationMirror._withType(this._name, this._kind, this.typeArguments, this.positionalArguments, this.namedArguments);

  Symbol get memberName => _name;
  bool get isMethod => _kind & 7 == 0;
  bool get isGetter => _kind & 7 == 1;
  bool get isSetter => _kind & 7 == 2;
}

class _Invocation extends _InvocationMirror {
  _Invocation.getter(Symbol name) : super._withType(name, 1, const [], const [], const {});
  _Invocation.setter(Symbol name, Object? value) : super._withType(name, 2, const [], List.unmodifiable([value]), const {});
}

dynamic _noSuchMethod(
        Object? receiver, Symbol name, int kind, _Buffer<Type> types, _Buffer<dynamic> positional, _Buffer<Object?> named) =>
    receiver.noSuchMethod(_InvocationMirror._withType(name, kind, _ImmutableList<Type>._(types),
        _ImmutableList<dynamic>._(positional), UnmodifiableMapView(_inAnyOrder(_mapLiteral<Symbol, dynamic>(named)))));

Map<Symbol, dynamic> _inAnyOrder(Map<Symbol, dynamic> named) => named.length > 1 ? $HashMap.of(named) : named;

abstract class $StackTrace {
  external static StackTrace get current;
}

abstract class _StackTrace extends $StackTrace {
  external String toString();
}

class _StringStackTrace implements $StackTrace {
  final String _stackTrace;

  const _StringStackTrace(this._stackTrace);

  String toString() => _stackTrace;
}

class $Deprecated {
  final String message;

  const $Deprecated(this.message);

  String toString() => 'Deprecated feature: $message';
}

class $Expando<T extends Object> {
  final String? name;
  final _values = Map<Object, T?>.identity();

  $Expando([this.name]);

  T? operator [](Object object) => _values[_checked(object)];
  void operator []=(Object object, T? value) => _values[_checked(object)] = value;
  String toString() => 'Expando:$name';

  static Object _checked(Object object) => object is num || object is String || object is bool || object is Record
      ? throw ArgumentError.value(object, 'object', 'Cannot be a string, number, boolean or record')
      : object;
}

T $unsafeCast<T>(dynamic value) => value;
