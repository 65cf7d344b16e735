packages:
  # This one's own mopack.yml exports how to build it. For a release from elsewhere, write `origin: git` with
  # `repository` and `tag`, or `origin: tarball` with `url` and `sha256`.
  shout:
    origin: directory
    path: vendor/shout

  # This one has no build system, so the commands are spelled out. The cmake and meson builders need only their name.
  tally:
    origin: directory
    path: vendor/tally
    build:
      type: custom
      build_commands:
        - cd $builddir
        - ${{ env['CC'] || 'cc' }} ${{ env['CFLAGS'] }} -I$srcdir/include -c $srcdir/src/tally.c
        - ${{ env['AR'] || 'ar' }} rcs libtally.a tally.o
    linkage:
      type: path
      version: "2.0"
      include_path: include
      library_path: .
