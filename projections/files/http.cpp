#include "projections/files/http.hpp"

#if defined(TEMAP_HAS_CURL)
#include <curl/curl.h>
#endif

#include <ctime>
#include <memory>
#include <mutex>

#include "projections/text.hpp"

namespace temap {
namespace {

std::mutex proxy_mutex;
std::string chosen_proxy;

}  // namespace

void set_http_proxy(const std::string& proxy) {
  const std::scoped_lock lock(proxy_mutex);
  chosen_proxy = proxy;
}

#if defined(TEMAP_HAS_CURL)
namespace {

struct Transfer {
  const std::function<bool(std::string_view)>& receive;
  HttpAnswer answer;
};

std::size_t on_body(char* data, std::size_t /*one*/, std::size_t size, void* transfer) {
  return static_cast<Transfer*>(transfer)->receive({data, size}) ? size : 0;
}

int on_tick(void* transfer, curl_off_t /*to_get*/, curl_off_t /*got*/, curl_off_t /*to_send*/,
            curl_off_t /*sent*/) {
  return static_cast<Transfer*>(transfer)->receive({}) ? 0 : 1;
}

std::size_t on_header(char* data, std::size_t /*one*/, std::size_t size, void* transfer) {
  const std::string_view line(data, size);
  const std::string name = lowercase(line.substr(0, line.find(':'))),
                    value(trimmed(line.substr(line.find(':') + 1)));
  std::optional<double>& wait = static_cast<Transfer*>(transfer)->answer.wait;
  const auto now = static_cast<double>(std::time(nullptr));
  if (line.starts_with("HTTP/")) wait.reset();
  if (name == "retry-after")
    wait = parse_number(value).value_or(static_cast<double>(curl_getdate(value.c_str(), nullptr)) -
                                        now);
  if (name == "x-ratelimit-reset" && !wait) wait = parse_number(value).value_or(now) - now;
  return size;
}

}  // namespace

HttpAnswer http_get(const std::string& address, const std::string& user_agent,
                    const std::function<bool(std::string_view)>& receive) {
  static const CURLcode started = curl_global_init(CURL_GLOBAL_DEFAULT);
  const std::unique_ptr<CURL, void (*)(CURL*)> curl(curl_easy_init(), curl_easy_cleanup);
  if (started != CURLE_OK || !curl) return {.failure = "libcurl did not start"};
  Transfer transfer{receive};
  std::string reason(CURL_ERROR_SIZE, '\0');
  const auto set = [&](CURLoption option, auto value) {
    curl_easy_setopt(curl.get(), option, value);
  };
  const bool is_secure = lowercase(address).starts_with("https:");
  set(CURLOPT_URL, address.c_str());
  set(CURLOPT_USERAGENT, user_agent.c_str());
  set(CURLOPT_PROTOCOLS_STR, is_secure ? "https" : "http,https");
  set(CURLOPT_FOLLOWLOCATION, 1L);
  set(CURLOPT_MAXREDIRS, 10L);
  set(CURLOPT_FAILONERROR, 1L);
  set(CURLOPT_NOSIGNAL, 1L);
  set(CURLOPT_CONNECTTIMEOUT, kHttpPatience);
  set(CURLOPT_LOW_SPEED_TIME, kHttpPatience);
  set(CURLOPT_LOW_SPEED_LIMIT, 1000L);
  set(CURLOPT_ERRORBUFFER, reason.data());
  set(CURLOPT_WRITEFUNCTION, &on_body);
  set(CURLOPT_HEADERFUNCTION, &on_header);
  set(CURLOPT_XFERINFOFUNCTION, &on_tick);
  set(CURLOPT_NOPROGRESS, 0L);
  for (const CURLoption option : {CURLOPT_WRITEDATA, CURLOPT_HEADERDATA, CURLOPT_XFERINFODATA})
    set(option, &transfer);
  // The curl command and conda take a site's own certificates from this variable.
  if (const char* certificates = std::getenv("CURL_CA_BUNDLE")) set(CURLOPT_CAINFO, certificates);
  if (const std::scoped_lock lock(proxy_mutex); !chosen_proxy.empty())
    set(CURLOPT_PROXY, chosen_proxy.c_str());

  const CURLcode code = curl_easy_perform(curl.get());
  curl_easy_getinfo(curl.get(), CURLINFO_RESPONSE_CODE, &transfer.answer.status);
  reason.resize(reason.find('\0'));
  if (code == CURLE_UNSUPPORTED_PROTOCOL && is_secure) {
    transfer.answer.failure = "it redirects to an address that is not HTTPS, which is not safe";
  } else if (code != CURLE_OK) {
    transfer.answer.failure = reason.empty() ? curl_easy_strerror(code) : reason;
  }
  return transfer.answer;
}

#else

HttpAnswer http_get(const std::string& /*address*/, const std::string& /*user_agent*/,
                    const std::function<bool(std::string_view)>& /*receive*/) {
  return {.failure = "this build of Temap cannot use the network"};
}

#endif

}  // namespace temap
