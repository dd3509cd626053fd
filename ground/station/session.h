#pragma once

#include <QObject>
#include <QTimer>

#include <functional>
#include <memory>

#include "ground/link/link.h"
#include "ground/station/station.h"

namespace packwatch::ground {

/// A Station on Qt's event loop, fed by a link and a clock.
class Session final : public QObject {
  Q_OBJECT

 public:
  using Clock = std::function<Moment()>;

  explicit Session(const Station::Options& options, Clock clock = moment_now);

  /// Replaces the present link. Throws InputError, and then there is none.
  void listen_to(const LinkAddress& address);
  void listen_to(std::unique_ptr<Link> link, const std::string& name);
  void tick();

  Station& station() { return station_; }
  const Station& station() const { return station_; }
  Moment now() const { return clock_(); }
  bool has_link() const { return link_ != nullptr; }
  const std::string& link_name() const { return link_name_; }
  /// What is wrong with the link, if anything is.
  const std::string& link_trouble() const { return link_trouble_; }

 Q_SIGNALS:
  /// Ten times a second, and at once when a fault latches or clears.
  void changed();
  void link_trouble_changed();
  void link_finished();

 private:
  void receive(const QByteArray& bytes);

  Clock clock_;
  Station station_;
  std::unique_ptr<Link> link_;
  std::string link_name_;
  std::string link_trouble_;
  QTimer ticker_;
};

}  // namespace packwatch::ground
