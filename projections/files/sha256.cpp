#include "projections/files/sha256.hpp"

#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <fstream>

#include "libte/core/require.hpp"

namespace temap {
namespace {

using HashBlock = std::array<char, 64>;

/// The first 32 bits of the fractional parts of a root of the first primes (§4.2.2 and §5.3.3).
template <std::size_t kCount>
std::array<std::uint32_t, kCount> roots_of_primes(double power) {
  std::array<std::uint32_t, kCount> words{};
  for (std::size_t found = 0, number = 2; found < kCount; ++number) {
    std::size_t divisor = 2;
    while (number % divisor != 0) ++divisor;
    if (divisor < number) continue;
    const double root = std::pow(static_cast<double>(number), power);
    words[found++] = static_cast<std::uint32_t>(std::ldexp(root - std::floor(root), 32));
  }
  return words;
}

/// §6.2.2.
void hash_block(const HashBlock& block, std::array<std::uint32_t, 8>& hash) {
  using std::rotr;
  static const std::array kRounds = roots_of_primes<64>(1.0 / 3);
  std::array<std::uint32_t, 64> words{};
  for (std::size_t n = 0; n < block.size(); ++n)
    words[n / 4] = words[n / 4] << 8U | static_cast<unsigned char>(block[n]);
  for (std::size_t n = 16; n < words.size(); ++n) {
    const std::uint32_t early = words[n - 15], late = words[n - 2];
    words[n] = words[n - 16] + (rotr(early, 7) ^ rotr(early, 18) ^ early >> 3U) + words[n - 7] +
               (rotr(late, 17) ^ rotr(late, 19) ^ late >> 10U);
  }
  auto [a, b, c, d, e, f, g, h] = hash;
  for (std::size_t n = 0; n < words.size(); ++n) {
    const std::uint32_t first = h + (rotr(e, 6) ^ rotr(e, 11) ^ rotr(e, 25)) +
                                ((e & f) ^ (~e & g)) + kRounds[n] + words[n],
                        second = (rotr(a, 2) ^ rotr(a, 13) ^ rotr(a, 22)) +
                                 ((a & b) ^ (a & c) ^ (b & c));
    h = g, g = f, f = e, e = d + first, d = c, c = b, b = a, a = first + second;
  }
  const std::array added{a, b, c, d, e, f, g, h};
  for (std::size_t n = 0; n < hash.size(); ++n) hash[n] += added[n];
}

}  // namespace

std::string sha256_of(const std::filesystem::path& path) {
  std::ifstream file(path, std::ios::binary);
  te::require(file.is_open(), "'{}' cannot be read: check its permissions", path.string());
  std::array hash = roots_of_primes<8>(0.5);
  HashBlock block{};
  std::uint64_t bytes = 0;
  for (; file.read(block.data(), block.size()); bytes += block.size()) hash_block(block, hash);

  // The end of the file is followed by one set bit, zeros, and the file's length in bits.
  const auto rest = static_cast<std::size_t>(file.gcount());
  std::fill(block.begin() + rest, block.end(), 0);
  block[rest] = '\x80';
  if (rest >= 56) {
    hash_block(block, hash);
    block = {};
  }
  for (std::size_t n = 0; n < 8; ++n)
    block[63 - n] = static_cast<char>((8 * (bytes + rest)) >> (8 * n));
  hash_block(block, hash);
  return fmt::format("{:08x}", fmt::join(hash, ""));
}

}  // namespace temap
