#include "ground/fronts/window/widgets/user_files.h"

#include <pwd.h>
#include <unistd.h>

#include <QDir>
#include <QStandardPaths>

namespace packwatch::ground::ui {
namespace {

constexpr qint64 same_run_within_s = qint64{6} * 3600;

}  // namespace

QString log_folder() {
  QString folder =
      QStandardPaths::writableLocation(QStandardPaths::GenericDataLocation) + "/packwatch/logs";
  QDir{}.mkpath(folder);
  return folder;
}

QString memory_folder() { return qEnvironmentVariable("XDG_RUNTIME_DIR", "/dev/shm"); }

QString documents_folder() {
  const QString folder = QStandardPaths::writableLocation(QStandardPaths::DocumentsLocation);
  return QDir{folder}.exists() ? folder : QDir::homePath();
}

QString new_log(const QString& folder, const QString& prefix, const QDateTime& now) {
  const QString stem = folder + "/" + prefix + now.toString("-yyyy-MM-dd-HHmm");
  QString path = stem + ".db";
  for (int copy = 2; QFile::exists(path); ++copy) path = stem + QString("-%1.db").arg(copy);
  return path;
}

QString recent_log(const QString& folder, const QDateTime& now,
                   const std::function<bool(const QString&)>& is_unfinished) {
  // After a crash, the newest data is in the write-ahead file beside the log.
  const QFileInfoList files =
      QDir{folder}.entryInfoList({"run-*.db", "run-*.db-wal"}, QDir::Files, QDir::Time);
  if (files.isEmpty()) return {};
  QString path = files.front().filePath();
  if (path.endsWith("-wal")) path.chop(4);
  const bool recent = qAbs(files.front().lastModified().secsTo(now)) <= same_run_within_s;
  return recent || (is_unfinished && is_unfinished(path)) ? path : QString{};
}

QString account_name() {
  const passwd* const account = getpwuid(getuid());
  if (!account) return {};
  const QString full = QString::fromUtf8(account->pw_gecos).section(',', 0, 0);
  return full.isEmpty() ? QString::fromUtf8(account->pw_name) : full;
}

}  // namespace packwatch::ground::ui
