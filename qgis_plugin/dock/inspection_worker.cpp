#include "dock/inspection_worker.hpp"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <functional>
#include <mutex>
#include <optional>
#include <utility>

#include "compatibility.hpp"
#include "libte/core/require.hpp"
#include "projections/crs/map_factors.hpp"

namespace temap::qgis {

InspectionWorker::InspectionWorker(QObject& receiver, std::function<void(const Answer&)> receive)
    : receiver_(receiver), receive_(std::move(receive)), thread_([this] { work(); }) {}

InspectionWorker::~InspectionWorker() {
  {
    const std::scoped_lock lock(mutex_);
    stopping_ = true;
  }
  asked_.notify_one();
  thread_.join();
}

void InspectionWorker::ask(Question question) {
  const std::scoped_lock lock(mutex_);
  waiting_ = std::move(question);
  asked_.notify_one();
}

void InspectionWorker::send(Answer answer) {
  QMetaObject::invokeMethod(
      &receiver_, [receive = receive_, answer = std::move(answer)] { receive(answer); },
      Qt::QueuedConnection);
}

void InspectionWorker::work() {
  for (;;) {
    std::unique_lock lock(mutex_);
    asked_.wait(lock, [this] { return stopping_ || waiting_; });
    if (stopping_) return;
    const Question question = std::exchange(waiting_, std::nullopt).value_or(Question());
    lock.unlock();
    Answer found;
    try {
      found = answer(question);
    } catch (const std::exception& error) {
      found.message = error.what();
    }
    found.layer = question.layer;
    send(std::move(found));
  }
}

InspectionWorker::Answer InspectionWorker::answer(const Question& question) {
  const te::Progress progress([this](double) { return !stopping_; });
  std::error_code ignored;
  const std::pair version(question.path, std::filesystem::last_write_time(question.path, ignored));
  if (!result_ || version != loaded_) {
    result_.reset();
    result_.emplace(question.path);
    loaded_ = version;
  }
  // A plain Cartesian plane has no CRS in QGIS.
  const Crs lonlat = result_->lonlat(), crs = lonlat.is_on_a_globe() ? question.crs : lonlat;
  Path points = question.points;
  Transformation(crs, lonlat).apply(points);
  te::require(std::none_of(points.begin(), points.end(),
                           [](const Point& point) { return std::isnan(point.x); }),
              "That point is not on the globe.");
  const Point middle = between(lonlat, points.front(), points.back(), 0.5);
  if (!result_->is_loaded_at(middle))
    send({.message = translated("Loading the spectra…").toStdString(), .layer = question.layer});
  const Inspection& inspection = result_->at(middle, {progress});

  Answer found{points.size() == 1 ? inspection.at_points(points, progress)
                                  : inspection.along(points, progress),
               result_->remark(), lonlat};
  te::require(std::any_of(found.places.begin(), found.places.end(),
                          [](const Place& place) { return !place.found.scales.empty(); }),
              "The map has no data there.");
  if (const std::string warning = result_->disagreement(found.places); !warning.empty())
    found.message = warning;
  if (points.size() > 1) return found;
  found.footprint = inspection.footprint(found.places[0]);
  Transformation(inspection.frame().crs, crs).apply(found.footprint);
  return found;
}

}  // namespace temap::qgis
