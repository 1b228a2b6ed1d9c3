#pragma once

// One request, through libcurl. GDAL has HTTP functions too, but they follow a redirect from HTTPS
// to HTTP, and cannot be told not to.

#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace temap {

/// A server that does not answer, or that stalls, is given up after this many seconds.
inline constexpr long kHttpPatience = 30;

struct HttpAnswer {
  /// Of the last response, after any redirects; or 0 if there was none.
  long status = 0;
  /// Why the transfer did not come to its end. Empty if it did.
  std::string failure;
  /// The seconds that the server asks the client to wait, by Retry-After or X-RateLimit-Reset.
  std::optional<double> wait;
};

/// `receive` gets the body of a successful response, piece by piece. It is also called with an
/// empty piece at least once a second. If it returns false, the transfer stops. It must not throw.
HttpAnswer http_get(const std::string& address, const std::string& user_agent,
                    const std::function<bool(std::string_view)>& receive);

/// Uses this proxy, such as http://host:3128, in place of the one in the variable https_proxy. An
/// empty text goes back to the variable.
void set_http_proxy(const std::string& proxy);

}  // namespace temap
