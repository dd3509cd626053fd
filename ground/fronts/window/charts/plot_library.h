#pragma once

// QCustomPlot asks for the whole of Qt's printing module, which brings in every header of Qt, and
// needs none of them. Defining the module's include guard halves the time that it takes to compile.
#define QT_QTPRINTSUPPORT_MODULE_H
#define QCUSTOMPLOT_USE_LIBRARY
#include <qcustomplot.h>
