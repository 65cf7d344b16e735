#pragma once

#define BANNER_ID 7

#ifdef __cplusplus
extern "C"
#endif
const char *banner(void);
