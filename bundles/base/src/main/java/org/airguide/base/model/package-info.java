/**
 * Parts of the guide model that formats and ports share. Internal: it may change in any release.
 */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.base.model;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
