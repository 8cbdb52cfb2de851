/**
 * The joint between a head-end and the guide formats that it sends and serves. Internal: it may
 * change in any release.
 */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.api.headend;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
