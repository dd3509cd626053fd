#pragma once

#include <QObject>
#include <QTimer>

#include <functional>
#include <memory>

#include "ground/session/forwarder.h"
#include "ground/sources/link/link.h"
#include "ground/station/link_states.h"
#include "ground/station/station.h"

namespace packwatch::ground {

struct NamedLink {
  std::string name;
  std::unique_ptr<Link> link;
};

/// Opens them all, or none. Throws InputError and BadLinkAddress.
std::vector<NamedLink> open_links(const std::vector<std::string>& addresses,
                                  IfAbsent if_absent = IfAbsent::refuse);
/// Null if there are neither maps nor DBC files. Throws InputError, and BadLinkAddress unless one
/// of `addresses` is a CAN link.
std::shared_ptr<const PackMap> open_map(const std::vector<std::string>& maps,
                                        const std::vector<std::string>& dbc_files,
                                        const std::vector<std::string>& addresses);

/// Throws InputError and BadLinkAddress.
Forwarder open_forwarder(const std::vector<std::string>& addresses);

/// A Station on Qt's event loop, fed by links and a clock.
class Session final : public QObject {
  Q_OBJECT

 public:
  using Clock = std::function<Moment()>;

  explicit Session(const Station::Options& options, Clock clock = moment_now);

  /// Replaces the present links. What they bring is merged into one stream.
  void listen_to(std::vector<NamedLink> links);
  /// The same, and every CAN frame is read through `map`, unless that is null.
  void listen_to(std::vector<NamedLink> links, const PackMap* map);
  void forward_to(Forwarder forwarder);
  void tick();

  Station& station() { return station_; }
  const Station& station() const { return station_; }
  const Forwarder& forwarder() const { return forwarder_; }
  Moment now() const { return clock_(); }
  const std::vector<NamedLink>& links() const { return links_; }
  LinkStates link_states() const;

 Q_SIGNALS:
  /// Ten times a second, and at once when a fault latches or clears.
  void changed();
  /// Every link has come to its end.
  void links_finished();

 private:
  std::string trouble_with(std::size_t link) const;
  void receive(std::size_t link, const QByteArray& bytes);

  Clock clock_;
  Station station_;
  Forwarder forwarder_;
  std::vector<NamedLink> links_;
  std::size_t finished_ = 0;
  QTimer ticker_;
};

}  // namespace packwatch::ground
