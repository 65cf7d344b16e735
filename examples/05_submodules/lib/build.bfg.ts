export const shapes = static_library("shapes", ["shapes.c"], { public: { includes: "." } });
