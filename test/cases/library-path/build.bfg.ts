executable("app", ["main.c"], { link_options: ["-lanswer"] });
