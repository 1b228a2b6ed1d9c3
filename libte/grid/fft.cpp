#include "libte/grid/fft.hpp"

#include <fftw3.h>

#include <functional>
#include <map>
#include <mutex>
#include <tuple>

namespace te {
namespace {

constexpr int kFloatKind = -1;

/// Plans live as long as the process: QGIS may run another task that is still using one.
void* cached_plan(int kind, int length, int batch, const std::function<void*()>& make) {
  static std::mutex mutex;
  static auto& plans = *new std::map<std::tuple<int, int, int>, void*>;
  const std::scoped_lock lock(mutex);
  if (plans.empty()) {  // Other code in the process may plan too.
    fftw_make_planner_thread_safe();
    fftwf_make_planner_thread_safe();
  }
  void*& plan = plans[{kind, length, batch}];
  if (plan == nullptr) plan = make();
  return plan;
}

fftw_complex* as_complex(double* values) { return reinterpret_cast<fftw_complex*>(values); }

fftwf_complex* as_complex(const ComplexFloat* values) {
  return reinterpret_cast<fftwf_complex*>(const_cast<ComplexFloat*>(values));
}

fftw_plan plan_line(LineFft::Kind kind, int length) {
  AlignedVector<double> input(2 * length + 2), output(input.size());
  double* in = input.data();
  double* out = output.data();
  using Kind = LineFft::Kind;
  switch (kind) {
    case Kind::cosine:
      return fftw_plan_r2r_1d(length, in, out, FFTW_REDFT10, FFTW_ESTIMATE);
    case Kind::inverse_cosine:
      return fftw_plan_r2r_1d(length, in, out, FFTW_REDFT01, FFTW_ESTIMATE);
    case Kind::whole_sample_cosine:
      return fftw_plan_r2r_1d(length, in, out, FFTW_REDFT00, FFTW_ESTIMATE);
    case Kind::real_to_complex:
      return fftw_plan_dft_r2c_1d(length, in, as_complex(out), FFTW_ESTIMATE);
    case Kind::complex_to_real:
      return fftw_plan_dft_c2r_1d(length, as_complex(in), out, FFTW_ESTIMATE);
    default:
      return fftw_plan_dft_1d(length, as_complex(in), as_complex(out),
                              kind == Kind::forward ? FFTW_FORWARD : FFTW_BACKWARD, FFTW_ESTIMATE);
  }
}

}  // namespace

InverseFloatFft::InverseFloatFft(int length, int batch)
    : plan_(cached_plan(kFloatKind, length, batch, [&] {
        const AlignedVector<ComplexFloat> input(static_cast<std::size_t>(length) * batch),
            output(input.size());
        return fftwf_plan_many_dft(1, &length, batch, as_complex(input.data()), nullptr, batch, 1,
                                   as_complex(output.data()), nullptr, batch, 1, FFTW_BACKWARD,
                                   FFTW_ESTIMATE | FFTW_PRESERVE_INPUT);
      })) {}

void InverseFloatFft::operator()(const ComplexFloat* input, ComplexFloat* output) const {
  fftwf_execute_dft(static_cast<fftwf_plan>(plan_), as_complex(input), as_complex(output));
}

LineFft::LineFft(Kind kind, int length)
    : kind_(kind), plan_(cached_plan(static_cast<int>(kind), length, 1, [&] {
        return plan_line(kind, length);
      })) {}

void LineFft::operator()(double* input, double* output) const {
  auto* const plan = static_cast<fftw_plan>(plan_);
  switch (kind_) {
    case Kind::real_to_complex:
      return fftw_execute_dft_r2c(plan, input, as_complex(output));
    case Kind::complex_to_real:
      return fftw_execute_dft_c2r(plan, as_complex(input), output);
    case Kind::forward:
    case Kind::backward:
      return fftw_execute_dft(plan, as_complex(input), as_complex(output));
    default:
      return fftw_execute_r2r(plan, input, output);
  }
}

int fast_length(int at_least) {
  for (int length = at_least < 1 ? 1 : at_least;; ++length) {
    int rest = length;
    for (const int prime : {2, 3, 5, 7, 11, 13}) {
      while (rest % prime == 0) rest /= prime;
    }
    if (rest == 1) return length;
  }
}

}  // namespace te
