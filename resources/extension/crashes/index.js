// Watches tabs for crashes and hangs.

import "./pulse.js";
import "./reload.js";
