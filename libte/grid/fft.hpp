#pragma once

// One-dimensional FFTW plans. They are estimated, not measured: measuring costs start-up time and
// makes results differ in the last bit from run to run. Estimated plans are slow in two dimensions,
// so callers transform lines that they have copied into aligned buffers.

#include <complex>
#include <cstddef>
#include <new>
#include <vector>

namespace te {

template <class T>
struct AlignedAllocator {
  using value_type = T;
  AlignedAllocator() = default;
  template <class U>
  explicit AlignedAllocator(const AlignedAllocator<U>& /*other*/) {}
  T* allocate(std::size_t count) {
    return static_cast<T*>(::operator new (count * sizeof(T), std::align_val_t{64}));
  }
  void deallocate(T* values, std::size_t /*count*/) {
    ::operator delete (values, std::align_val_t{64});
  }
  bool operator==(const AlignedAllocator&) const = default;
};

template <class T>
using AlignedVector = std::vector<T, AlignedAllocator<T>>;

using Complex = std::complex<double>;
using ComplexFloat = std::complex<float>;

/// Σ input[j]·exp(+2πi·j·n / length) in single precision, for `batch` interleaved lines at once.
/// Both buffers are aligned, and the input is left as it was.
class InverseFloatFft {
 public:
  InverseFloatFft(int length, int batch);
  void operator()(const ComplexFloat* input, ComplexFloat* output) const;

 private:
  void* plan_;
};

/// An unnormalised double-precision transform of one line between aligned buffers. Complex lines
/// are interleaved pairs of doubles. The input may be overwritten.
class LineFft {
 public:
  enum class Kind {
    cosine,
    inverse_cosine,
    whole_sample_cosine,
    real_to_complex,
    complex_to_real,
    forward,
    backward
  };
  LineFft(Kind kind, int length);
  void operator()(double* input, double* output) const;

 private:
  Kind kind_;
  void* plan_;
};

/// The smallest length from `at_least` up with no prime factor above 13, for which FFTW has code.
int fast_length(int at_least);

}  // namespace te
