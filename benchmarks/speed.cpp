// Times the temap command as a whole process, against the FFT bill of the same run.
// Usage: temap_benchmarks [--benchmark_filter=...] COMMAND SCRATCH_FOLDER DATA_FOLDER

#include <benchmark/benchmark.h>
#include <fcntl.h>
#include <fftw3.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <functional>
#include <map>
#include <nlohmann/json.hpp>
#include <random>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "libte/grid/fft.hpp"
#include "libte/spectral/wavelet/fan_wavelet.hpp"

namespace {

namespace fs = std::filesystem;
using Words = std::vector<std::string>;
using Counters = benchmark::UserCounters;

Words operator+(Words first, const Words& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

/// The least of several timings, which is the one that other processes disturbed least.
double seconds_of(int repeats, const std::function<void()>& work) {
  double least = 1e30;
  for (int n = 0; n < repeats; ++n) {
    const auto start = std::chrono::steady_clock::now();
    work();
    least = std::min(
        least, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
  return least;
}

/// One thread's time for 2 × scales × 11 complex single-precision transforms of 2N × 2N.
double fft_bill(int size) {
  static std::map<int, double> bills;
  if (bills.contains(size)) return bills[size];
  te::AlignedVector<te::ComplexFloat> values(std::size_t{4} * size * size);
  auto* data = reinterpret_cast<fftwf_complex*>(values.data());
  fftwf_plan plan = fftwf_plan_dft_2d(2 * size, 2 * size, data, data, FFTW_BACKWARD, FFTW_MEASURE);
  std::fill(values.begin(), values.end(), 0);
  const double per_scale = seconds_of(size <= 256 ? 30 : 3, [&] {
    for (int n = 0; n < 22; ++n) fftwf_execute(plan);
  });
  fftwf_destroy_plan(plan);
  return bills[size] =
             per_scale * static_cast<double>(te::octave_wavenumbers({size, size}, 4).size());
}

class Runner {
 public:
  Runner(std::string command, fs::path scratch, fs::path data)
      : command_(std::move(command)), scratch_(std::move(scratch)), data_(std::move(data)) {}

  /// Also sets the counter peak_GB.
  double time(int repeats, const Words& words, Counters& counters,
              const std::string& output = "out.tif") const {
    return seconds_of(repeats, [&] {
      counters["peak_GB"] = run(words + Words{"--output", scratch_ / output});
    });
  }

  nlohmann::json summary(const Words& words, const std::string& output) const {
    run(words + Words{"--json", "--output", scratch_ / output});
    return nlohmann::json::parse(std::ifstream(printed()));
  }

  Words plate(int size, int rows = 0) const {
    const std::string wide = std::to_string(size), high = std::to_string(rows > 0 ? rows : size),
                      path = scratch_ / ("plate" + wide + "x" + high + ".tif");
    if (!fs::exists(path))
      run({"synthesize", "--size", wide, "--rows", high, "--periodic", "--output", path});
    return {"--topography", path, "--gravity", path};
  }

  Words earth() const {
    return {"--topography",     data_ / "global/earth-topography-10arcmin.nc",
            "--gravity",        data_ / "global/earth-gravity-10arcmin.nc",
            "--gravity-kind",   "observed",
            "--gravity-height", "10",
            "--min-wavelength", "75"};
  }

  const fs::path& scratch() const { return scratch_; }
  const fs::path& data() const { return data_; }

 private:
  fs::path printed() const { return scratch_ / "printed.txt"; }

  double run(const Words& arguments) const {
    Words words = Words{command_} + arguments + Words{"--quiet"};
    if (std::count(words.begin(), words.end(), "--threads") == 0)
      words = words + Words{"--threads", "2"};
    std::vector<char*> pointers(words.size() + 1);
    for (std::size_t n = 0; n < words.size(); ++n) pointers[n] = words[n].data();
    pid_t child = 0;
    int status = 1;
    rusage usage{};
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, printed().c_str(),
                                     O_WRONLY | O_CREAT | O_TRUNC, S_IRUSR | S_IWUSR);
    if (posix_spawn(&child, pointers[0], &actions, nullptr, pointers.data(), environ) == 0)
      wait4(child, &status, 0, &usage);
    posix_spawn_file_actions_destroy(&actions);
    if (status != 0) throw std::runtime_error("temap " + arguments[0] + " failed");
    return static_cast<double>(usage.ru_maxrss) * 1024 / 1e9;
  }

  std::string command_;
  fs::path scratch_;
  fs::path data_;
};

void add(const char* name, const std::function<double(Counters&)>& measure) {
  benchmark::RegisterBenchmark(name,
                               [measure](benchmark::State& state) {
                                 while (state.KeepRunning())
                                   state.SetIterationTime(measure(state.counters));
                               })
      ->UseManualTime()
      ->Iterations(1)
      ->Unit(benchmark::kSecond);
}

void add_synthetic(const Runner& runner) {
  const auto estimate = [&runner](int size, int repeats, Counters& counters,
                                  const Words& more = {}) {
    return runner.time(repeats, Words{"estimate"} + runner.plate(size) + more, counters);
  };
  add("estimate/256", [=](Counters& counters) {
    const double seconds = estimate(256, 9, counters);
    counters["bill_s"] = fft_bill(256);
    counters["bills"] = seconds / fft_bill(256);
    return seconds;
  });
  add("estimate/1024", [=](Counters& counters) {
    const double alone = estimate(1024, 2, counters, {"--threads", "1"}),
                 seconds = estimate(1024, 3, counters);
    counters["bills"] = seconds / fft_bill(1024);
    counters["speed_up"] = alone / seconds;
    return seconds;
  });
  for (const int size : {257, 365, 810, 811}) {
    add(("estimate/" + std::to_string(size)).c_str(), [=](Counters& counters) {
      const int round = size < 512 ? 256 : 1024;
      const double quick = estimate(round, 2, counters) / (round * round),
                   seconds = estimate(size, 2, counters);
      counters["per_node_over_round_size"] = seconds / (size * size) / quick;
      return seconds;
    });
  }
  add("estimate/1259x523", [=, &runner](Counters& counters) {
    const double quick = estimate(1024, 2, counters) / (1024 * 1024),
                 seconds = runner.time(2, Words{"estimate"} + runner.plate(1259, 523), counters);
    counters["per_node_over_round_size"] = seconds / (1259 * 523) / quick;
    return seconds;
  });
  add("estimate/4096", [=](Counters& counters) {
    const double smaller = estimate(1024, 2, counters), seconds = estimate(4096, 1, counters);
    counters["per_node_over_1024"] = seconds / 16 / smaller;
    return seconds;
  });
  for (const Words& options :
       {Words{"--method", "likelihood"}, Words{"--method", "joint"}, Words{"--method", "posterior"},
        Words{"--estimator", "multitaper"}, Words{"--estimator", "maximum-entropy"}}) {
    add(("estimate/256/" + options[1]).c_str(), [=](Counters& counters) {
      const double bcd = estimate(256, 5, counters),
                   seconds = estimate(256, options[0] == "--method" ? 5 : 1, counters, options);
      counters["over_bcd"] = seconds / bcd;
      return seconds;
    });
  }
  for (const auto& [name, output] :
       {std::pair("convolution", "out.tif"), std::pair("whittle", "out.gpkg")}) {
    add((name + std::string("/256")).c_str(),
        [=, &runner, name = name, output = output](Counters& counters) {
          const double bcd = estimate(256, 5, counters),
                       seconds = runner.time(3, Words{name} + runner.plate(256), counters, output);
          counters["over_bcd"] = seconds / bcd;
          return seconds;
        });
  }
  add("flex/512", [&runner](Counters& counters) {
    const std::string plate = runner.scratch() / "ellipse.tif";
    runner.time(1,
                {"synthesize", "--te", "ellipse", "--size", "512", "--spacing", "10", "--periodic"},
                counters, "ellipse.tif");
    return runner.time(3,
                       {"flex", "--te", plate, "--load", plate, "--load-band", "topography",
                        "--load-density", "2800"},
                       counters);
  });
  add("anisotropy/256", [&runner](Counters& counters) {
    return runner.time(1, Words{"anisotropy"} + runner.plate(256), counters);
  });
  add("grid/million", [&runner](Counters& counters) {
    // At random over 5000 km a side, so that the grid has a million nodes too.
    const std::string path = runner.scratch() / "stations.csv";
    std::ofstream file(path);
    std::mt19937 random;  // NOLINT(cert-msc51-cpp): every run must time the same stations.
    std::uniform_real_distribution<double> degrees(-22, 22);
    file << "lon,lat,gravity\n" << std::fixed;
    for (int n = 0; n < 1'000'000; ++n) {
      const double x = degrees(random), y = degrees(random);
      file << x << ',' << y << ',' << 50 * std::sin(x) * std::cos(2 * y) + degrees(random) / 20
           << '\n';
    }
    file.close();
    return runner.time(1, {"grid", "--input", path, "--spacing", "5"}, counters);
  });
  add("synthesize/ellipse", [&runner](Counters& counters) {
    return runner.time(5, {"synthesize", "--te", "ellipse"}, counters);
  });
}

void add_real(const Runner& runner) {
  add("estimate/north-america", [&runner](Counters& counters) {
    const double seconds = runner.time(
        5, Words{"estimate", "--region", "-135/-60/25/75", "--spacing", "20"} + runner.earth(),
        counters);
    counters["bills"] = seconds / fft_bill(256);
    return seconds;
  });
  add("estimate/north-america/posterior", [&runner](Counters& counters) {
    const Words words =
        Words{"estimate", "--region", "-135/-60/25/75", "--spacing", "20"} + runner.earth();
    const double bcd = runner.time(3, words, counters),
                 seconds = runner.time(3, words + Words{"--method", "posterior"}, counters);
    counters["over_bcd"] = seconds / bcd;
    return seconds;
  });
  add("report/north-america", [&runner](Counters& counters) {
    const double estimate = runner.time(
                     1,
                     Words{"estimate", "--region", "-135/-60/25/75", "--spacing", "20"} +
                         runner.earth(),
                     counters, "america.tif"),
                 seconds = runner.time(3,
                                       {"report", "--te", runner.scratch() / "america.tif",
                                        "--provinces", runner.data() / "provinces/global_gprv.shp"},
                                       counters, "report.html");
    counters["over_estimate"] = seconds / estimate;
    return seconds;
  });
  add("planet", [&runner](Counters& counters) {
    return runner.time(1, Words{"planet", "--spacing", "20"} + runner.earth(), counters,
                       "earth.tif");
  });
  add("provinces", [&runner](Counters& counters) {
    // This spacing is 10′.
    runner.time(1, Words{"planet", "--spacing", "18.553"} + runner.earth(), counters,
                "earth10.tif");
    return runner.time(2,
                       {"provinces", "--te", runner.scratch() / "earth10.tif", "--provinces",
                        runner.data() / "provinces/global_gprv.shp", "--boundaries"},
                       counters, "out.gpkg");
  });
}

/// Each study is timed beside one estimate of the region that it analyses, on the same spacing.
void add_studies(const Runner& runner) {
  for (const auto& [name, area] :
       {std::pair("southern-africa", "15/35/-35/-20"), std::pair("kaapvaal", "kaapvaal craton"),
        std::pair("india", "68/90/6/32")}) {
    add(("study/" + std::string(name)).c_str(), [&runner, area = area](Counters& counters) {
      const Words study{"study", "--area", area};
      const nlohmann::json found = runner.summary(study, "study");
      const double estimate = runner.time(5,
                                          Words{"estimate", "--region", found.at("region"),
                                                "--spacing", found.at("spacing_km").dump()} +
                                              runner.earth(),
                                          counters),
                   seconds = runner.time(3, study, counters, "study");
      counters["over_estimate"] = seconds / estimate;
      return seconds;
    });
  }
}

void add_planets(const Runner& runner) {
  const fs::path folder = fs::absolute(runner.data()) / "planets";
  const auto add_shell = [&runner](const char* name, const Words& words) {
    add(name, [&runner, words](Counters& counters) {
      const double seconds = runner.time(2, Words{"shell"} + words, counters);
      counters["bills"] = seconds / fft_bill(256);
      return seconds;
    });
  };
  add_shell("shell/mars", {"--topography", folder / "MarsTopo120.shape", "--gravity",
                           folder / "gmm3_120_sha.tab", "--max-degree", "120"});
  // This copy of LOLA's grid has no label.
  const fs::path moon = runner.scratch() / "moon.bil";
  fs::create_symlink(folder / "ldem_4.img", moon);
  std::ofstream(runner.scratch() / "moon.hdr")
      << "ENVI\nsamples = 1440\nlines = 720\nbands = 1\ndata type = 2\nbyte order = 0\ndata gain "
         "values = {0.5}\n"
         "map info = {Arbitrary, 1, 1, 0, 90, 0.25, 0.25}\n";
  add_shell("shell/moon", {"--topography", moon, "--topography-crs", "IAU_2015:30100", "--gravity",
                           folder / "grgm900c_360.cof", "--max-degree", "360"});
}

}  // namespace

int main(int count, char** words) {
  benchmark::Initialize(&count, words);
  if (count != 4) return 2;
  const Runner runner(words[1], words[2], words[3]);
  add_synthetic(runner);
  setenv("TEMAP_DATA", words[3], 1);
  if (fs::exists(runner.data() / "global")) {
    add_real(runner);
    add_studies(runner);
  }
  if (fs::exists(runner.data() / "planets")) add_planets(runner);
  benchmark::RunSpecifiedBenchmarks();
}
