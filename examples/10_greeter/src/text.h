#pragma once

#ifdef __cplusplus
extern "C" {
#endif

void capitalize(char *text);

#ifdef __cplusplus
}
#endif
