cmake_minimum_required(VERSION 3.20)
project(parts C)

add_library(parts OBJECT part.c)
install(TARGETS parts OBJECTS DESTINATION lib)
