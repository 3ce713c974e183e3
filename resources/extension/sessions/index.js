// Carries sessions between pages and the controller, and looks at watched sites.

import "./relay.js";
import "./reuse.js";
import "./sightings.js";
