#include <QFile>
#include <cstdio>

#include "ui_window.h"
#include "window.hpp"

void Window::greet() {
  QFile file(":/greeting.txt");
  if (file.open(QFile::ReadOnly)) setText(file.readAll().trimmed());
}

int main(int argc, char **argv) {
  QApplication application(argc, argv);
  Window window;
  Ui::Window().setupUi(&window);
  QMetaObject::invokeMethod(&window, "greet");
  if (application.arguments().contains("--print")) return std::puts(qPrintable(window.text())) < 0;
  window.show();
  return application.exec();
}
