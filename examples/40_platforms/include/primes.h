#pragma once

/* On Windows, the build defines one of these two macros while it compiles the library. */
#if !defined(_WIN32) || defined(LIBPRIMES_STATIC)
#define PRIMES_API
#elif defined(LIBPRIMES_EXPORTS)
#define PRIMES_API __declspec(dllexport)
#else
#define PRIMES_API __declspec(dllimport)
#endif

/* How many primes are below `limit`, which is at most 100. */
PRIMES_API int primes_below(int limit);
