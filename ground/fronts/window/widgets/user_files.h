#pragma once

#include <QDateTime>
#include <QString>

#include <functional>

// Where the station keeps things when nobody says otherwise.

namespace packwatch::ground::ui {

/// ~/.local/share/packwatch/logs, which this creates.
QString log_folder();
/// For when no disk has room. It is emptied at shutdown.
QString memory_folder();

/// Where exports are offered to go.
QString documents_folder();

/// A name that nothing in `folder` has yet, such as run-2026-07-14-0805.db.
QString new_log(const QString& folder, const QString& prefix, const QDateTime& now);
/// The latest run log if a restart should carry on with it, or empty. It should if the log was
/// written in the last six hours or, however old it is, if `is_unfinished`.
QString recent_log(const QString& folder, const QDateTime& now,
                   const std::function<bool(const QString&)>& is_unfinished = {});

/// The user's full name if the account has one, or else the login.
QString account_name();

}  // namespace packwatch::ground::ui
