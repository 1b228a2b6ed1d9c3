#include "libte/core/parallel.hpp"

#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <atomic>

namespace te {

void parallel_for(int count, const std::function<void(int)>& task, const Progress& progress) {
  std::atomic<int> done = 0;
  // A loop inside a cancelled loop must end by its own exception: TBB would otherwise skip its
  // remaining tasks and return as if they had run.
  tbb::task_group_context context(tbb::task_group_context::isolated);
  // Isolation keeps a waiting thread from starting an outer task while it holds this one's memory.
  tbb::this_task_arena::isolate([&] {
    tbb::parallel_for(
        0, count,
        [&](int index) {
          if (context.is_group_execution_cancelled()) return;
          task(index);
          progress.report(static_cast<double>(++done) / count);
        },
        context);
  });
}

void with_threads(int threads, const std::function<void()>& work) {
  const int available = tbb::info::default_concurrency();
  tbb::task_arena arena(threads > 0 ? std::min(threads, available) : available);
  arena.execute(work);
}

}  // namespace te
