/** Whole objects out of ALC and FLUTE sessions, and the signalling that leads to them. */
@Export
@Version("1.1.0")
package org.airguide.api.delivery;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
