#include "provider/table_algorithm.hpp"

#include <qgsexception.h>
#include <qgsnetworkaccessmanager.h>
#include <qgsprocessingfeedback.h>
#include <qgsprocessingprovider.h>

#include <QDir>
#include <QFileInfo>
#include <QNetworkProxy>
#include <QRegularExpression>
#include <mutex>
#include <string>

#include "processing/framework/sections.hpp"
#include "processing/results/lasting_inputs.hpp"
#include "projections/files/http.hpp"
#include "provider/loaded_layers.hpp"
#include "provider/parameter_definitions.hpp"
#include "provider/parameter_values.hpp"

namespace temap::qgis {
namespace {

/// Messages name parameters by their flags. A dialog's user knows them by their labels.
QString in_dialog_terms(const std::string& message, const Parameters& parameters) {
  QString text = qt(message);
  for (const Parameter& parameter : parameters) {
    const QRegularExpression flag("(?<![\\w-])--" + qt(parameter.name) + "(?![\\w-])");
    const bool is_on_layer = parameter.name.ends_with("-crs") ||
                             parameter.name.ends_with("-nodata") ||
                             parameter.name.ends_with("-layer");
    const char* where = parameter.use != Use::hidden
                            ? ""
                            : (is_on_layer ? ", or set on the layer"
                                           : ", in a script, or beforehand in Import a grid");
    text.replace(flag,
                 QStringLiteral("%1 (%2%3)")
                     .arg("“" + translated(parameter.label) + "”", key_of(parameter.name), where));
  }
  return text;
}

/// The proxy in QGIS's options, as an address; or nothing.
std::string proxy_of_qgis() {
  const QNetworkProxy proxy = QgsNetworkAccessManager::instance()->fallbackProxy();
  if (proxy.hostName().isEmpty()) return "";
  QUrl address;
  address.setScheme(proxy.type() == QNetworkProxy::Socks5Proxy ? "socks5h" : "http");
  address.setHost(proxy.hostName());
  address.setPort(proxy.port());
  if (!proxy.user().isEmpty()) {
    address.setUserName(proxy.user());
    address.setPassword(proxy.password());
  }
  return address.toEncoded().toStdString();
}

/// Gives a folder and its files as results, and has the main file loaded.
void present_folder(QgsProcessingContext& context, const Parameter& parameter,
                    const QString& folder, QVariantMap& results) {
  results[key_of(parameter.name)] = folder;
  for (const FolderFile& file : parameter.files)
    results[key_of(file.name)] = QDir(folder).absoluteFilePath(qt(file.file));
  if (context.project() == nullptr) return;
  const FolderFile& main = parameter.files.front();
  const QString path = results[key_of(main.name)].toString(), title = translated(main.label);
  context.addLayerToLoadOnCompletion(
      path, {title, context.project(), key_of(main.name), QgsProcessingUtils::LayerHint::Raster});
  present_output(context, path, title, {});
}

template <class Work>
auto guarded(const Parameters& parameters, const Work& work) {
  try {
    return work();
  } catch (const std::bad_alloc&) {
    throw QgsProcessingException(
        translated("Out of memory: choose a smaller region or a larger spacing."));
  } catch (const std::exception& error) {
    throw QgsProcessingException(in_dialog_terms(error.what(), parameters));
  }
}

/// Passes on what several threads report, one at a time.
class Relay {
 public:
  Relay(QgsProcessingFeedback& target, const Parameters& parameters)
      : target_(target), parameters_(parameters) {}

  Feedback feedback() {
    return {
        .progress = te::Progress([this](double fraction) {
          const std::scoped_lock lock(mutex_);
          if (const int percent = static_cast<int>(100 * fraction); percent > percent_)
            target_.setProgress(percent_ = percent);
          return !target_.isCanceled();
        }),
        .note =
            [this](const std::string& text) {
              const std::scoped_lock lock(mutex_);
              target_.pushInfo(in_dialog_terms(text, parameters_));
            },
        .warn =
            [this](const std::string& text) {
              const std::scoped_lock lock(mutex_);
              target_.pushWarning(in_dialog_terms(text, parameters_));
            },
    };
  }

 private:
  QgsProcessingFeedback& target_;
  const Parameters& parameters_;
  std::mutex mutex_;
  int percent_ = 0;
};

}  // namespace

QIcon TableAlgorithm::icon() const { return provider() != nullptr ? provider()->icon() : QIcon(); }

void TableAlgorithm::initAlgorithm(const QVariantMap& /*configuration*/) {
  for (const auto& [heading, parameters] : dialog_sections(algorithm_.parameters)) {
    for (const Parameter& parameter : parameters)
      addParameter(define(parameter, &parameter == parameters.data() ? heading : "").release());
  }
  for (const Parameter& parameter : algorithm_.parameters) {
    for (const FolderFile& file : parameter.files) addOutput(define(file).release());
  }
}

bool TableAlgorithm::prepareAlgorithm(const QVariantMap& given, QgsProcessingContext& context,
                                      QgsProcessingFeedback* /*feedback*/) {
  values_ = guarded(algorithm_.parameters,
                    [&] { return read_values(*this, algorithm_.parameters, given, context); });
  layers_to_load_ = context.layersToLoadOnCompletion();
  set_http_proxy(proxy_of_qgis());
  return true;
}

QVariantMap TableAlgorithm::processAlgorithm(const QVariantMap& /*given*/,
                                             QgsProcessingContext& context,
                                             QgsProcessingFeedback* feedback) {
  QgsProcessingFeedback silent;
  Relay relay(feedback != nullptr ? *feedback : silent, algorithm_.parameters);
  const bool adds_to_a_file =
      values_.contains("output") && QFileInfo::exists(qt(values_.at("output")));
  return guarded(algorithm_.parameters, [&] {
    Report report;
    try {
      report = execute(
          bound(context),
          with_lasting_inputs(algorithm_, values_, QgsProcessingUtils::tempFolder().toStdString(),
                              relay.feedback()),
          relay.feedback());
    } catch (const te::Cancelled&) {
      context.setLayersToLoadOnCompletion({});
      throw;
    }
    QStringList layers;
    for (const auto& entry : report) {
      relay.feedback().note(entry.first == "summary" ? "\n" + std::get<std::string>(entry.second)
                                                     : describe(entry));
      if (entry.first == kLayersWritten)
        layers = qt(std::get<std::string>(entry.second)).split(',');
    }
    QVariantMap results;
    for (const Parameter& parameter : algorithm_.parameters) {
      if (!parameter.is_output() || !values_.contains(parameter.name)) continue;
      const QString path = qt(values_.at(parameter.name));
      if (parameter.type == Type::folder_output) {
        present_folder(context, parameter, path, results);
        continue;
      }
      if (layers_to_load_.contains(path))
        context.addLayerToLoadOnCompletion(path, layers_to_load_.value(path));
      const QStringList own = parameter.type == Type::vector_output ? layers : QStringList();
      if (parameter.type != Type::file_output)
        present_output(context, path, translated(parameter.label), own);
      // In a database that was there before, the first layer may be another.
      results[key_of(parameter.name)] =
          adds_to_a_file && !own.isEmpty() ? path + "|layername=" + own.first() : path;
    }
    return results;
  });
}

}  // namespace temap::qgis
