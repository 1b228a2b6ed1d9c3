// Prints what the inspector finds in a Te map at each point: Te and its limits in km, and the
// flags. Any warning goes to standard error. Usage: inspect_result FILE X Y [X Y]...

#include <cstdio>
#include <cstdlib>

#include "processing/inspection/recorded.hpp"

int main(int count, char** words) try {
  temap::RecordedResult result(words[1]);
  for (int n = 2; n + 1 < count; n += 2) {
    const temap::Point at{std::atof(words[n]), std::atof(words[n + 1])};
    const std::vector<temap::Place> places = result.at(at, {}).at_points({at});
    const te::Diagnosis& found = places[0].found;
    std::fputs(result.disagreement(places).c_str(), stderr);
    std::printf("%g %g %g %d\n", found[&te::TeMap::te] / 1e3, found[&te::TeMap::te_lower] / 1e3,
                found[&te::TeMap::te_upper] / 1e3, found.flags());
  }
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
