// AES's MixColumns is a circulant matrix over F_256. This finds InvMixColumns, and checks it with AES's own
// byte arithmetic.
#include <iomanip>
#include <iostream>
#include <ringinv.hpp>

using Bytes = std::vector<std::uint8_t>;

// A product modulo t^8 + t^4 + t^3 + t + 1, by shifts and exclusive ors.
static unsigned times(unsigned a, unsigned b) {
  unsigned product = 0;
  for (; b != 0; b >>= 1, a = (a << 1) ^ (a & 0x80 ? 0x11b : 0)) product ^= b & 1 ? a : 0;
  return product;
}

static void print(const char* label, const Bytes& bytes) {
  std::cout << std::setfill(' ') << std::left << std::setw(30) << label << std::right << std::setfill('0');
  for (unsigned byte : bytes) std::cout << ' ' << std::hex << std::setw(2) << byte;
  std::cout << '\n';
}

int main() {
  using namespace ringinv;
  const Base field = Base::fq(Poly::from_str(Base::zm(2), "t^8 + t^4 + t^3 + t + 1"));
  const Matrix mix(Ring::cyclic(field, 4), {0x02, 0x03, 0x01, 0x01});
  const Matrix unmix = mix.invert();
  print("first row of MixColumns", mix.row(0).to_vector<std::uint8_t>(4));
  print("first row of InvMixColumns", unmix.row(0).to_vector<std::uint8_t>(4));

  const Bytes column = {0xdb, 0x13, 0x53, 0x45};
  const Bytes mixed = mix * column;
  print("a column", column);
  print("mixed", mixed);
  print("and back", unmix * mixed);

  bool right = mixed == Bytes{0x8e, 0x4d, 0xa1, 0xbc} && unmix * mixed == column;
  const Bytes a = mix.dense<std::uint8_t>(), b = unmix.dense<std::uint8_t>();
  for (unsigned i = 0; i < 4; i++) {
    for (unsigned j = 0; j < 4; j++) {
      unsigned sum = 0;
      for (unsigned k = 0; k < 4; k++) sum ^= times(a[4 * i + k], b[4 * k + j]);
      right = right && sum == (i == j ? 1 : 0);
    }
  }
  if (!right) std::cerr << "the results disagree with AES\n";
  return right ? 0 : 1;
}
