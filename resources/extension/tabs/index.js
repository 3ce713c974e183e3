// Reports tabs, and acts on them.

import "./commands.js";
import "./status.js";
import "./watch.js";
