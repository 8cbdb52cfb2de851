/** The joint between a head-end and the guide formats that it sends and serves. */
@Export
@Version("1.0.0")
package org.airguide.api.headend;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
