/** The joint between a guide format and the guide that keeps what it reads. */
@Export
@Version("1.0.0")
package org.airguide.api.format;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
