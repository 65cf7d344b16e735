// A generator that the build compiles. `native` makes it run on this machine in a cross build too.
const embed = executable("embed", ["embed.c"], { native: true });

// `capture` turns standard output into the file. The header is made before any source that may include it.
const motto = build_step("motto.h", { cmd: [embed, build_step.input], files: "motto.txt", capture: true });

// A script is run by its interpreter. This step makes two files in one run.
const [header, source] = build_step(["squares.h", "squares.c"], {
  cmd: [source_file("squares.ts"), build_step.output],
  description: "Tabulating the squares",
});

const app = executable("app", ["app.c", source], { includes: [motto, header] });
test(app);

// A command runs each time it is asked for: `ninja run`.
command("run", { cmd: app });
