/** The ESG's fragments (TS 102 471 5), as the guide's neutral model. */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.ipdc.model;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
