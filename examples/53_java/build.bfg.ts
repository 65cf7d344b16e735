// Needs: javac jar java
// A Java library and a program. Run it with: java -jar build/hello.jar
project("hello", "1.0.0", { lang: "java" });
global_options([opts.warning("all")], "java");

const greeting = library("greeting", find_files("lib/**/*.java"));

// The manifest names the main class, and leads to greeting.jar from the build folder and from the installed copy.
const hello = executable("hello", find_files("app/**/*.java"), { libs: [greeting], entry_point: "hello.Main" });

test([hello, "Java"], { expect: { stdout: "Hello, Java\n" } });
install(hello);
