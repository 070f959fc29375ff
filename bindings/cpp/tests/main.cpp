// Runs every test, from the repository's root.
#include <cctype>
#include <fstream>
#include <iostream>
#include <set>
#include <string>
#include <vector>

#include "check.hpp"

namespace {

struct Test {
  const char* name;
  void (*run)();
};

std::vector<Test>& tests() {
  static std::vector<Test> all;
  return all;
}

// Not a std::exception, so that no test catches it by mistake.
struct Failure {
  std::string message;
};

// The names that start with ringinv_, outside comments, and are followed at once by `next` if that is given.
std::set<std::string> names(const char* path, const std::string& next) {
  std::ifstream file(path);
  check(file.good(), path, 0, "cannot be read: run the tests from the repository's root");
  std::string code;
  for (std::string line; std::getline(file, line);) code += line.substr(0, line.find("//")) + '\n';
  for (std::size_t at; (at = code.find("/*")) != code.npos;) code.erase(at, code.find("*/", at) - at);
  std::set<std::string> found;
  for (std::size_t at = 0, end = 0; (at = code.find("ringinv_", end)) != code.npos;) {
    for (end = at; std::isalnum(static_cast<unsigned char>(code[end])) || code[end] == '_';) end++;
    if (code.compare(end, next.size(), next) == 0) found.insert(code.substr(at, end - at));
  }
  return found;
}

}  // namespace

int add_test(const char* name, void (*test)()) {
  tests().push_back({name, test});
  return 0;
}

void check(bool passed, const char* file, int line, const char* condition) {
  if (!passed) throw Failure{std::string(file) + ":" + std::to_string(line) + ": " + condition};
}

TEST(every_c_function_is_wrapped) {
  const auto declared = names("include/ringinv.h", "("), used = names("bindings/cpp/ringinv.hpp", "");
  CHECK(declared.count("ringinv_version") && declared.count("ringinv_automaton_free"));
  std::string missing;
  for (const std::string& name : declared) missing += used.count(name) ? "" : " " + name;
  check(missing.empty(), __FILE__, __LINE__, ("ringinv.hpp does not use" + missing).c_str());
}

int main() {
  std::size_t passed = 0;
  for (const Test& test : tests()) {
    try {
      test.run();
      passed++;
    } catch (const Failure& failure) {
      std::cerr << "FAILED " << test.name << ": " << failure.message << '\n';
    } catch (const std::exception& error) {
      std::cerr << "FAILED " << test.name << ": threw " << error.what() << '\n';
    }
  }
  std::cout << passed << " of " << tests().size() << " C++ tests passed\n";
  return passed == tests().size() ? 0 : 1;
}
