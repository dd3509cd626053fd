#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <mutex>
#include <string>
#include <thread>

#include "common/crc.h"
#include "common/text/link_address.h"

struct mosquitto;

namespace packwatch {

/// A connection to a broker, kept up by a thread of its own. No call waits for the network.
class MqttClient {
 public:
  using Handler = std::function<void(Bytes)>;

  /// With `on_message` it subscribes, and calls that from its own thread. Throws InputError.
  explicit MqttClient(const LinkAddress& address, Handler on_message = {});
  ~MqttClient();

  /// Dropped if the broker is away, or far behind.
  void publish(Bytes bytes);
  bool connected() const { return connected_; }
  std::size_t unsent() const { return unsent_; }
  /// What went wrong last, with a remedy. Empty while it works, and before the first attempt ends.
  std::string trouble() const;

 private:
  void secure();
  void keep_connected(const std::stop_token& stop);
  void on_connect(int code);
  void complain(const std::string& cause_and_remedy);

  LinkAddress address_;
  Handler on_message_;
  std::unique_ptr<mosquitto, void (*)(mosquitto*)> client_;
  std::atomic<bool> connected_ = false;
  std::atomic<std::size_t> unsent_ = 0;
  int refusal_ = 0;  ///< The broker's answer to the present attempt.
  mutable std::mutex mutex_;
  std::string trouble_;
  std::jthread thread_;
};

}  // namespace packwatch
