#pragma once

#include <QLabel>

class Window : public QLabel {
  Q_OBJECT

public slots:
  void greet();
};
