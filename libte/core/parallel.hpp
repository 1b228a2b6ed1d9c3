#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <utility>
#include <vector>

#include "libte/core/progress.hpp"

namespace te {

/// Runs task(0) to task(count - 1) on the shared thread pool. Exceptions reach the caller.
/// No task may add into what another writes: that keeps results independent of the thread count.
void parallel_for(int count, const std::function<void(int)>& task, const Progress& progress = {});

/// Runs `work` with at most `threads` threads; 0 means all of them.
void with_threads(int threads, const std::function<void()>& work);

/// Lends scratch objects to concurrent tasks, so that each is made once per thread, not per task.
template <class T>
class Pool {
 public:
  explicit Pool(std::function<std::unique_ptr<T>()> make) : make_(std::move(make)) {}

  template <class Task>
  void with(const Task& task) {
    std::unique_ptr<T> item = take();
    task(*item);
    const std::scoped_lock lock(mutex_);
    idle_.push_back(std::move(item));
  }

 private:
  std::unique_ptr<T> take() {
    std::unique_lock lock(mutex_);
    if (idle_.empty()) {
      lock.unlock();
      return make_();
    }
    std::unique_ptr<T> item = std::move(idle_.back());
    idle_.pop_back();
    return item;
  }

  std::function<std::unique_ptr<T>()> make_;
  std::mutex mutex_;
  std::vector<std::unique_ptr<T>> idle_;
};

}  // namespace te
