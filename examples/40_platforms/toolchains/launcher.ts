// This machine's own compilers, behind ccache; or behind distcc, when DISTCC_HOSTS is set. Keep it set for the build:
//   DISTCC_HOSTS="host1/16 host2/16" bfg9000-ts configure build --toolchain toolchains/launcher.ts --link-jobs 2
launcher(environ.DISTCC_HOSTS ? "distcc" : "ccache");
