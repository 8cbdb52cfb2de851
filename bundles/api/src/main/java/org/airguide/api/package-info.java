/** What every other package of the API shares. */
@Export
@Version("1.0.0")
package org.airguide.api;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
