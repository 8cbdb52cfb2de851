/** The fragments of the OMA guide, as views in the neutral model. */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.oma.fragment;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
