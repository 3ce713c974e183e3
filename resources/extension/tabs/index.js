// Reports tabs, and acts on them.

import "./commands.js";
import "./controls.js";
import "./reopen.js";
import "./status.js";
import "./watch.js";
