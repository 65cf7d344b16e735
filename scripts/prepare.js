// npm runs this before it packs the tool. For `npm install --global GIT_URL` it has not installed the libraries by then.
require("./setup.js").setUp();
