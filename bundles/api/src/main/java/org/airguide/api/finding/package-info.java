/** Reports of everything that the receiver discards, repairs or refuses. */
@Export
@Version("1.0.0")
package org.airguide.api.finding;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
