cmake_minimum_required(VERSION 3.13)
project(consumer C)

find_package(Greet 1.2 REQUIRED)

add_executable(consumer main.c)
target_link_libraries(consumer PRIVATE Greet::greet)
