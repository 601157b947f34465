part of 'library.dart';

class $Point<T extends num> {
  final T x, y;

  const $Point(this.x, this.y);

  bool operator ==(Object other) => other is $Point && x == other.x && y == other.y;
  int get hashCode => Object.hash(x, y);
  $Point<T> operator +($Point<T> other) => $Point<T>((x + other.x) as T, (y + other.y) as T);
  $Point<T> operator -($Point<T> other) => $Point<T>((x - other.x) as T, (y - other.y) as T);
  $Point<T> operator *(num factor) => $Point<T>((x * factor) as T, (y * factor) as T);
  double get magnitude => $sqrt(x * x + y * y);
  double distanceTo($Point<T> other) => $sqrt(squaredDistanceTo(other));
  T squaredDistanceTo($Point<T> other) => ((x - other.x) * (x - other.x) + (y - other.y) * (y - other.y)) as T;
  String toString() => 'Point($x, $y)';
}

T _atLeastZero<T extends num>(T length) => length < 0 ? (length is int ? 0 : 0.0) as T : length;

abstract class _RectangleBase<T extends num> {
  const _RectangleBase();

  T get left;
  T get top;
  T get width;
  T get height;

  T get right => (left + width) as T;
  T get bottom => (top + height) as T;
  $Point<T> get topLeft => $Point<T>(left, top);
  $Point<T> get topRight => $Point<T>(right, top);
  $Point<T> get bottomLeft => $Point<T>(left, bottom);
  $Point<T> get bottomRight => $Point<T>(right, bottom);
  bool operator ==(Object other) => other is $Rectangle && topLeft == other.topLeft && bottomRight == other.bottomRight;
  int get hashCode => Object.hash(left, top, right, bottom);
  bool intersects($Rectangle<num> other) => left <= other.right && other.left <= right && top <= other.bottom && other.top <= bottom;
  bool containsPoint($Point<num> another) => left <= another.x && another.x <= right && top <= another.y && another.y <= bottom;
  bool containsRectangle($Rectangle<num> another) => containsPoint(another.topLeft) && containsPoint(another.bottomRight);
  String toString() => 'Rectangle ($left, $top) $width x $height';

  $Rectangle<T> _spanning(T left, T top, T right, T bottom) => $Rectangle<T>(left, top, (right - left) as T, (bottom - top) as T);

  $Rectangle<T>? intersection($Rectangle<T> other) => intersects(other)
      ? _spanning($max(left, other.left), $max(top, other.top), $min(right, other.right), $min(bottom, other.bottom))
      : null;

  $Rectangle<T> boundingBox($Rectangle<T> other) =>
      _spanning($min(left, other.left), $min(top, other.top), $max(right, other.right), $max(bottom, other.bottom));
}

T _distance<T extends num>(T a, T b) => ($max(a, b) - $min(a, b)) as T;

class $Rectangle<T extends num> extends _RectangleBase<T> {
  final T left, top, width, height;

  $Rectangle(this.left, this.top, T width, T height) : width = _atLeastZero(width), height = _atLeastZero(height);

  factory $Rectangle.fromPoints($Point<T> a, $Point<T> b) =>
      $Rectangle<T>($min(a.x, b.x), $min(a.y, b.y), _distance(a.x, b.x), _distance(a.y, b.y));
}

class $MutableRectangle<T extends num> extends _RectangleBase<T> implements $Rectangle<T> {
  T left, top, _width, _height;

  $MutableRectangle(this.left, this.top, T width, T height) : _width = _atLeastZero(width), _height = _atLeastZero(height);

  factory $MutableRectangle.fromPoints($Point<T> a, $Point<T> b) =>
      $MutableRectangle<T>($min(a.x, b.x), $min(a.y, b.y), _distance(a.x, b.x), _distance(a.y, b.y));

  T get width => _width;
  T get height => _height;
  set width(T width) => _width = _atLeastZero(width);
  set height(T height) => _height = _atLeastZero(height);
}
