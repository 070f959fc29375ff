// What the binding adds to the C API: conversions, ownership, exceptions, callbacks and stream output.
#include <array>
#include <atomic>
#include <list>
#include <ringinv.hpp>
#include <sstream>
#include <thread>

#include "check.hpp"

using namespace ringinv;
using Words = std::vector<std::uint64_t>;

static_assert(!std::is_constructible_v<Int, double> && !std::is_constructible_v<Int, bool>);
static_assert(!std::is_constructible_v<Int, char> && !std::is_convertible_v<Int, std::uint64_t>);
static_assert(!std::is_constructible_v<Size, double> && !std::is_constructible_v<Size, bool>);
static_assert(!std::is_constructible_v<Poly, Base, std::vector<double>>);
static_assert(!std::is_constructible_v<Poly, Base, std::string> && !std::is_constructible_v<Poly, Base, int>);
static_assert(!std::is_convertible_v<Poly, Ring> && !std::is_convertible_v<Poly, Laurent>);
static_assert(std::is_nothrow_copy_constructible_v<Poly> && std::is_nothrow_move_assignable_v<Poly>);
static_assert(std::is_nothrow_move_constructible_v<Options> && std::is_nothrow_copy_constructible_v<Error>);

template <class T>
static std::string shown(const T& value) {
  std::ostringstream out;
  out << value;
  return out.str();
}

TEST(library_facts) {
  CHECK(version_number() == RINGINV_VERSION_NUMBER);
  CHECK(std::string(version()).rfind(std::to_string(RINGINV_VERSION_MAJOR) + ".", 0) == 0);
  CHECK(cpu_level() == std::string(ringinv_cpu_level()));
  CHECK(status_name(RINGINV_CANCELLED) == std::string("RINGINV_CANCELLED"));
}

TEST(integers_keep_their_value) {
  CHECK(Int(UINT64_MAX).to_str() == "18446744073709551615" && Int(UINT64_MAX) != -1);
  CHECK(Int(INT64_MIN).to_str() == "-9223372036854775808" && Int(INT64_MIN).to<std::int64_t>() == INT64_MIN);
  CHECK(Int() == 0 && Int(0).to_words().empty() && -Int(0) == 0 && Int(0).to<unsigned>() == 0);
  CHECK(Int(-128).to<std::int8_t>() == -128 && Int(255).to<std::uint8_t>() == 255);
  CHECK_THROWS(INVALID_ARGUMENT, "-129, which is outside -128..127", Int(-129).to<std::int8_t>());
  CHECK_THROWS(INVALID_ARGUMENT, "256", Int(256).to<std::uint8_t>());
  CHECK_THROWS(INVALID_ARGUMENT, "-1", Int(-1).to<std::uint64_t>());
  CHECK_THROWS(INVALID_ARGUMENT, "outside", Int("2^63").to<std::int64_t>());
  CHECK_THROWS(INVALID_ARGUMENT, "64 bits", Int("2^64").to<std::uint64_t>());
  CHECK_THROWS(INVALID_ARGUMENT, "", Int(-1).to_u64());
  CHECK(Int("2^320 + 5").to_words() == Words{5, 0, 0, 0, 0, 1});
  CHECK(Int::from_words({5, 1, 0}, true) == -Int("2^64 + 5"));
  for (std::size_t zeros : {254, 255, 256, 1000}) {
    CHECK(Int("10^" + std::to_string(zeros)).to_str() == "1" + std::string(zeros, '0'));
  }
}

TEST(integers_are_ordered) {
  const Int rising[] = {"-2^65", "-2^64 - 7", INT64_MIN, -1, 0, 1, UINT64_MAX, "2^64 + 7", "2^65"};
  for (const Int& x : rising) {
    for (const Int& y : rising) {
      CHECK((x < y) == (&x < &y) && (x > y) == (&x > &y) && (x == y) == (&x == &y));
      CHECK((x <= y) == (&x <= &y) && (x >= y) == (&x >= &y) && (x != y) == (&x != &y));
    }
  }
}

TEST(text_is_never_cut) {
  CHECK(Int::from_str(std::string_view("12345", 2)) == 12);
  CHECK_THROWS(INVALID_ARGUMENT, "NUL", Int(std::string("12\0003", 4)));
  CHECK_THROWS(INVALID_ARGUMENT, "NULL", Poly::from_str(Base::zm(5), nullptr));
  CHECK_THROWS(INVALID_ARGUMENT, "", Int("twelve"));
}

TEST(sizes_are_checked) {
  const Base z7 = Base::zm(7);
  const Poly f(z7, {1, 2, 3});
  CHECK_THROWS(INVALID_ARGUMENT, "n is -4", Ring::cyclic(z7, -4));
  CHECK_THROWS(INVALID_ARGUMENT, "m is -7", Base::zm_u64(-7));
  CHECK_THROWS(INVALID_ARGUMENT, "budget is -1", Options().set_budget(-1));
  CHECK_THROWS(INVALID_ARGUMENT, "exponent is 4294967297", Options().add_modulus_factor(2, (1LL << 32) + 1));
  CHECK_THROWS(INVALID_ARGUMENT, "low is 18446744073709551615", Laurent(f, UINT64_MAX));
  CHECK_THROWS(INVALID_ARGUMENT, "column is -1", Matrix(Ring::cyclic(z7, 3), f)(0, -1));
  CHECK_THROWS(BUFFER_TOO_SMALL, "", f.to_vector(2));
  CHECK_THROWS(LIMIT_EXCEEDED, "len", f.to_vector(SIZE_MAX));
  CHECK_THROWS(LIMIT_EXCEEDED, "len", Poly(Base::zm(2), {1}).to_bytes(SIZE_MAX));
  CHECK_THROWS(LIMIT_EXCEEDED, "", Matrix(Ring::cyclic(z7, 1 << 20), f).dense());
  const ToeplitzInverse huge = Toeplitz(Poly(z7, {1, 1}), 0, "10^100").invert();
  CHECK_THROWS(LIMIT_EXCEEDED, "", huge.dense());
  CHECK_THROWS(LIMIT_EXCEEDED, "", huge.window(0, 0, 1LL << 32, 1LL << 32));
  CHECK_THROWS(LIMIT_EXCEEDED, "", huge.matrix() * Words{1});
  CHECK_THROWS(INVALID_ARGUMENT, "", huge.window("10^100", 0, 1 << 15, 1 << 15));
  CHECK(huge.window(0, 0, 0, 5).empty());
}

TEST(coefficients_keep_their_value) {
  const Base z1000 = Base::zm_u64(1000);
  CHECK(Poly(z1000, {UINT64_MAX, -1, INT64_MIN}).to_vector() == Words{615, 999, 192});
  CHECK(Poly(z1000, {"10^30 + 7", "-10^30 - 7", -2}).to_vector() == Words{7, 993, 998});
  CHECK(Poly(z1000, Words{UINT64_MAX}) == Poly(z1000, {615}));
  CHECK(Poly(z1000, std::array<std::int8_t, 2>{-1, 1}) == Poly(z1000, {999, 1}));
  CHECK(Poly(z1000, std::list<std::uint8_t>{255, 1}) == Poly(z1000, {255, 1}));
  const unsigned plain[] = {4294967295u};
  CHECK(Poly(z1000, plain) == Poly(z1000, {295}));
  CHECK(Poly(z1000, {}).len() == 0 && Poly(z1000, {0}).to_vector().empty() && Poly(z1000, Words{}).len() == 0);
  CHECK(Poly(z1000, {5, 0}).to_vector<int>(3) == std::vector<int>{5, 0, 0});
  CHECK_THROWS(INVALID_ARGUMENT, "999", Poly(z1000, {-1}).to_vector<std::uint8_t>());
  CHECK_THROWS(INVALID_ARGUMENT, "outside", Poly(Base::zm("2^64"), {-1}).to_vector<std::int64_t>());

  const Base wide = Base::zm("2^128");
  const Poly f(wide, {-1, 3, "2^200 + 2^64"});
  CHECK(wide.words() == 2 && f.to_words() == Words{UINT64_MAX, UINT64_MAX, 3, 0, 0, 1});
  CHECK(f.to_vector<Int>(4) == std::vector<Int>{"2^128 - 1", 3, "2^64", 0});
  CHECK(Poly(wide, f.to_vector<Int>()) == f && Poly::from_words(wide, f.to_words(5)) == f);
  CHECK(Poly(wide, Words{UINT64_MAX, 2}).to_vector() == Words{UINT64_MAX, 2});
  CHECK_THROWS(INVALID_ARGUMENT, "Int", f.to_vector());
  CHECK_THROWS(INVALID_ARGUMENT, "multiple of 2", Poly::from_words(wide, {1, 2, 3}));

  // In F_9, 5 is t + 2, whose negative 2t + 1 is 7.
  const Base f9 = Base::fq_of_degree(3, 2);
  CHECK(Poly(f9, {-5}).to_vector() == Words{7} && Poly(f9, std::vector<int>{-5}).to_vector() == Words{7});
  CHECK_THROWS(INVALID_ARGUMENT, "", Poly(f9, {9}));
  CHECK_THROWS(INVALID_ARGUMENT, "", Poly(f9, {"2^64"}));

  const Poly bits = Poly::from_bytes(Base::zm(2), {0x05, 0x01});
  CHECK(bits.to_vector() == Words{1, 0, 1, 0, 0, 0, 0, 0, 1});
  CHECK(bits.to_bytes() == std::vector<std::uint8_t>{5, 1} && bits.to_bytes(3).size() == 3);
}

TEST(copies_share_and_moves_leave_the_value) {
  Poly f(Base::zm(7), {1, 2});
  const Poly copy = f, moved = std::move(f);
  CHECK(copy.get() == moved.get() && f == copy);
  f += f;
  CHECK(f.to_vector() == Words{2, 4} && copy.to_vector() == Words{1, 2});
  CHECK_THROWS(INVALID_ARGUMENT, "", f *= Poly(Base::zm(5), {1}));
  CHECK(f.to_vector() == Words{2, 4});

  ringinv_poly* raw = nullptr;
  CHECK(ringinv_poly_neg(copy.get(), &raw) == RINGINV_OK);
  CHECK(Poly::adopt(raw).to_vector() == Words{6, 5});
  CHECK_THROWS(INVALID_ARGUMENT, "NULL", Poly::adopt(nullptr));
}

TEST(options_are_values) {
  const Ring ring = Ring::cyclic(Base::zm(12), 5);
  const Poly x(ring.base(), {0, 1}), inverse(ring.base(), {0, 0, 0, 0, 1});
  Options graeffe = Options().set_method(RINGINV_METHOD_GRAEFFE).set_threads(2), known = graeffe;
  known.set_method(RINGINV_METHOD_KNOWN_FACTORS).add_modulus_factor(2, 2).add_modulus_factor(3, 1);
  CHECK(ring.invert(x, known) == inverse);
  CHECK_THROWS(INVALID_ARGUMENT, "", ring.invert(x, Options(known).add_modulus_factor(5, 1)));
  char plan[1000];
  CHECK(ringinv_ring_plan(ring.get(), nullptr, plan, sizeof plan, nullptr) == RINGINV_OK && ring.plan() == plan);
  CHECK_THROWS(UNSUPPORTED, "", ring.plan(graeffe));
  CHECK_THROWS(UNSUPPORTED, "", ring.try_inverse(x, graeffe));
  known = std::move(graeffe);
  CHECK_THROWS(UNSUPPORTED, "", ring.invert(x, known));
  CHECK(ring.invert(x, graeffe) == inverse && ring.invert(x, graeffe.set_budget(5)) == inverse);
  known = graeffe;
  CHECK(ring.invert(x, known) == inverse);
  CHECK_THROWS(INVALID_ARGUMENT, "prime", known.add_known_prime(15));
}

// An inversion that is long enough to report its progress.
static std::optional<Poly> long_call(const Options& options) {
  static const Ring ring = Ring::cyclic(Base::zm("2^61 - 1"), 10007);
  Words f(ring.degree());
  std::uint64_t state = 1;
  for (auto& word : f) word = state = state * 6364136223846793005 + 1442695040888963407;
  return ring.try_inverse(f, options);
}

TEST(progress_reports_and_cancels) {
  int calls = 0;
  Options options;
  options.set_progress([&](std::string_view stage, std::uint64_t) {
    CHECK(!stage.empty());
    calls++;
    return false;
  });
  CHECK(long_call(Options(options)) && calls > 0);

  // The running callback outlives its own removal.
  options.set_progress([&options, text = std::string(100, 'x')](std::string_view, std::uint64_t) {
    options.set_progress(nullptr);
    return text.back() == 'x';
  });
  CHECK_THROWS(CANCELLED, "", long_call(options));
  CHECK(long_call(options));

  options.set_method(RINGINV_METHOD_GRAEFFE).set_progress([](auto, auto) { return false; });
  CHECK_THROWS(UNSUPPORTED, "", long_call(options));
}

TEST(exceptions_of_callbacks_come_back) {
  const auto thrower = Options().set_progress([](auto, auto) -> bool { throw std::this_thread::get_id(); });
  std::atomic<int> caught{0};
  const auto work = [&] {
    try {
      long_call(thrower);
    } catch (std::thread::id id) {
      caught += id == std::this_thread::get_id();
    }
  };
  std::thread other(work);
  work();
  other.join();
  CHECK(caught == 2);

  // An exception that a nested call has dealt with does not end the outer one.
  CHECK(long_call(Options().set_progress([&](auto, auto) {
    if (caught == 2) work();
    return false;
  })));
  CHECK(caught == 3);

  // Nor does try_inverse take the callback's error for its own answer.
  const auto singular = [](auto, auto) { return Ring::cyclic(Base::zm(4), 2).invert({2}).len() > 0; };
  CHECK_THROWS(NOT_INVERTIBLE, "", long_call(Options().set_progress(singular)));
}

TEST(stream_output) {
  const Base z5 = Base::zm(5);
  const Poly f(z5, {1, 2, 3});
  const Toeplitz toeplitz(f, 1, 2);
  CHECK(shown(Int(-12)) == "-12" && shown(z5) == "Z_5" && shown(Base::fq_of_degree(2, 8)) == "F_256");
  CHECK(shown(f) == "3*x^2 + 2*x + 1" && shown(Laurent(f, -2)) == "3 + 2*x^-1 + x^-2");
  CHECK(shown(Ring::cyclic(z5, 4)) == "Z_5[x]/(x^4 + 4)");
  CHECK(shown(Matrix(Ring::cyclic(z5, 3), {1, 2})) == "[[1, 2, 0], [0, 1, 2], [2, 0, 1]]");
  CHECK(shown(Poly(z5, {0, 2, 4, 2}).factor()) == "2 * (x) * (x + 1)^2" && shown(Poly(z5, {1}).factor()) == "1");
  CHECK(shown(toeplitz.invert()) == "Toeplitz(Z_5, band [1, 2, 3], lower 1, order 2)^-1");
  CHECK(shown(Automaton::null(f, 1, 8)) == "Automaton(Z_5, rule [1, 2, 3], radius 1, null, 8 cells)");
  CHECK(shown(Automaton::line(f, 1)) == "Automaton(Z_5, rule [1, 2, 3], radius 1, line)");
}
