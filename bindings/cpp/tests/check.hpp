// The test harness: TEST defines and registers a test, and a failed check ends it.
#ifndef RINGINV_TESTS_CHECK_HPP
#define RINGINV_TESTS_CHECK_HPP

int add_test(const char* name, void (*test)());
void check(bool passed, const char* file, int line, const char* condition);

#define TEST(name)                                       \
  static void name();                                    \
  static const int added_##name = add_test(#name, name); \
  static void name()

#define CHECK(...) check(static_cast<bool>(__VA_ARGS__), __FILE__, __LINE__, #__VA_ARGS__)

// Checks that the expression throws an Error with the status RINGINV_<expected> and `words` in its message.
#define CHECK_THROWS(expected, words, ...)                                                     \
  try {                                                                                        \
    static_cast<void>(__VA_ARGS__);                                                            \
    check(false, __FILE__, __LINE__, "nothing was thrown");                                    \
  } catch (const ringinv::Error& error) {                                                      \
    const bool named = std::string_view(error.what()).find(words) != std::string_view::npos;   \
    check(error.status() == RINGINV_##expected && named, __FILE__, __LINE__, error.what());    \
  }

#endif
