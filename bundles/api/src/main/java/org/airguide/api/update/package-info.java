/** The state of over-the-air updates. */
@Export
@Version("1.0.0")
package org.airguide.api.update;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
