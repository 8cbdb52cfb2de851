/** What a device may tell the guide about itself, by registering services. */
@Export
@Version("1.1.0")
package org.airguide.api.host;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
