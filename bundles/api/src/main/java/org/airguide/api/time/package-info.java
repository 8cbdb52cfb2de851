/** The time of day, which a receiver may not know. */
@Export
@Version("1.1.0")
package org.airguide.api.time;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
