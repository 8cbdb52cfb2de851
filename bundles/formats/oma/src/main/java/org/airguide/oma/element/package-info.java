/** The elements that several fragments and the SGDD share, in either dialect. */
@Export(attribute = "x-internal:=true")
@Version("0.1.0")
package org.airguide.oma.element;

import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
