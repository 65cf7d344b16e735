#pragma once

unsigned long checksum(const char *text);
