"""The pieces of the language that mutators put in. `T` stands for a type of the file, `N` for a name, and `E` for what was there."""


def _pieces(text: str) -> list[bytes]:
    return [piece.strip().encode() for line in text.strip().splitlines() for piece in line.split(" ¦ ")]


TYPES = _pieces("""
    void ¦ Never ¦ Null ¦ dynamic ¦ Object ¦ Object? ¦ Function ¦ Record ¦ Enum ¦ Type ¦ Never? ¦ int ¦ double ¦ String
    bool ¦ E? ¦ T ¦ T? ¦ T<T> ¦ T<E> ¦ T<void> ¦ T<T, T> ¦ List<E> ¦ Iterable<E> ¦ Map<E, T> ¦ Future<E> ¦ Stream<E>
    Comparable<E> ¦ () ¦ (E,) ¦ (E, {T a}) ¦ ({void a}) ¦ E Function() ¦ void Function(E) ¦ T Function({required E a})
    E Function([T]) ¦ X Function<X>(X) ¦ E Function<X extends E>() ¦ void Function<X extends List<X>>(X) ¦ N.T ¦ N
""")
WRAPPERS = _pieces("""
    (E) ¦ (E)! ¦ (E as T) ¦ (E as dynamic) ¦ (E is T) ¦ (E ?? N) ¦ (N ?? E) ¦ (N ? E : null) ¦ (false ? N : E)
    (await E) ¦ (throw E) ¦ (E,) ¦ (a: E).a ¦ [E] ¦ [?E] ¦ [...E] ¦ [...?E] ¦ {E} ¦ {E: N} ¦ {?E: ?N} ¦ {...E}
    const [E] ¦ const {E} ¦ const {E: 0} ¦ const (E,) ¦ [if (N) E] ¦ [if (E case var a) a] ¦ [for (var a in E) a]
    [for (var (a, b) = (0, E); ;) b] ¦ '${E}' ¦ -E ¦ !E ¦ ~E ¦ E++ ¦ --E ¦ (() => E) ¦ (() => E)() ¦ (<X>() async => E)
    (() sync* { yield E; }) ¦ (switch (E) { _ => N }) ¦ (switch (N) { _ when E => 0 }) ¦ (E).N ¦ (E)?.N ¦ (E..N)
    (E?..N()) ¦ (E)() ¦ (E)<T> ¦ (E)<T>() ¦ (E)[N] ¦ (E)?[0] ¦ (E).call ¦ (E).new ¦ N(E) ¦ T(E) ¦ const T(E) ¦ T(E).N
    (E == .N) ¦ (E + N) ¦ (E == N) ¦ (E && N) ¦ (E ~/ 0) ¦ identical(E, N) ¦ (N = E) ¦ (E = N) ¦ (E ??= N) ¦ (E += 1)
    ((N, _) = E)
""")
ATOMS = _pieces("""
    null ¦ this ¦ super ¦ 0 ¦ 0.5 ¦ '' ¦ true ¦ #a ¦ () ¦ [] ¦ {} ¦ 9223372036854775808 ¦ print(0) ¦ (throw 0) ¦ T ¦ T()
    T.new ¦ T.N ¦ T<T>.N ¦ new T.N() ¦ const T() ¦ .N ¦ .new() ¦ const .N() ¦ super.N ¦ this.N ¦ super.N() ¦ super[0] ¦ N
    _
""")
PATTERNS = _pieces("""
    _ ¦ var N ¦ final T N ¦ T _ ¦ T() ¦ T(:var N) ¦ T(N: E) ¦ (E)? ¦ (E)! ¦ (E) as T ¦ (E || _) ¦ (E && var N) ¦ (E,)
    (N: E) ¦ (:E) ¦ [E] ¦ [..., E] ¦ [...E, ...] ¦ <T>[E] ¦ {N: E} ¦ {0: E, 0: _} ¦ {} ¦ == N ¦ > 0 ¦ null ¦ N
    const (N) ¦ .N
""")
STATEMENTS = _pieces("""
    { E } ¦ if (N) E ¦ if (N case T N) E ¦ while (true) E ¦ do E while (N); ¦ for (N in N) E ¦ await for (var a in N) E
    a: E ¦ a: { E continue a; } ¦ try { E } finally { return; } ¦ try {} on T catch (N) { E }
    switch (N) { a: case N: E continue a; } ¦ switch (N) { default: E case 0: } ¦ void a() { E } ¦ () async { E };
    () sync* { E }; ¦ return; E ¦ return N; ¦ yield N; ¦ yield* N; ¦ break; ¦ continue; ¦ break N; ¦ rethrow;
    assert(N, N); E ¦ late final T N; E ¦ const N = N; E ¦ var (N, N) = N; E ¦ T N; E ¦ E E
""")
MEMBERS = _pieces("""
    T N; ¦ final N = this; ¦ static const N = N; ¦ late final T N; ¦ abstract final T N; ¦ external T N; ¦ T get N;
    T get N => N; ¦ set N(T a) {} ¦ T N(); ¦ void N<X>([a]) {} ¦ static N() {} ¦ T operator [](T a);
    operator ==(covariant T a) => true; ¦ call() {} ¦ noSuchMethod(a) => 0; ¦ T(); ¦ const T(); ¦ T.N(this.N);
    T.N(super.N); ¦ T.N() : N = N; ¦ T.N() : this.N(); ¦ T.N() : super.N(N); ¦ const T.N() : assert(N);
    factory T.N() = T; ¦ const factory T.N([a]) = T.N; ¦ factory T() => N; ¦ get index => 0; ¦ get values => 0;
    get hashCode => 0;
""")
MODIFIERS = _pieces("""
    abstract ¦ base ¦ final ¦ interface ¦ sealed ¦ mixin ¦ static ¦ const ¦ late ¦ external ¦ covariant ¦ required
    factory ¦ var ¦ @N ¦ @T() ¦ @T<T>.N(N)
""")
MARKERS = _pieces("async ¦ async* ¦ sync*")
CLAUSES = _pieces(
    "extends T ¦ with T ¦ implements T ¦ on T ¦ with T, T ¦ implements T, T ¦ extends T<T> ¦ implements T<T> ¦ implements T?"
)
TYPE_PARAMETERS = _pieces(
    "<X> ¦ <T> ¦ <X extends T> ¦ <X extends X> ¦ <X extends T<X>> ¦ <X extends Y, Y extends T>"
)
PARAMETERS = _pieces(
    "T N ¦ N ¦ [T N] ¦ [N = N] ¦ {T? N} ¦ {required T N} ¦ {T N = N} ¦ this.N ¦ super.N ¦ {super.N} ¦ {this.N} ¦ T N<X>() ¦ _"
)
ARGUMENTS = _pieces("N ¦ null ¦ N: N ¦ T")
KINDS_OF_TYPE = _pieces("""
    class N ¦ abstract class N ¦ sealed class N ¦ final class N ¦ base class N ¦ mixin N ¦ base mixin N ¦ mixin class N
    enum N ¦ extension N on T ¦ extension type N(T a) ¦ extension type const N._(T N)
""")
TOP_LEVEL = _pieces("""
    typedef N = T; ¦ typedef N<X extends T> = T<X>; ¦ typedef T N(T a); ¦ class N = T with T; ¦ const N = N;
    final N = N; ¦ late T N; ¦ external T N(); ¦ T get N => N; ¦ set N(a) {} ¦ extension on T { T get N => N; }
    extension type N(T a) implements T {} ¦ enum N with T { a } ¦ class N extends T {}
""")
