#pragma once

int rectangle_area(int width, int height);
